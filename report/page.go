package report

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"sync"

	"github.com/ftmedian/ftmedian/results"
	"github.com/ftmedian/ftmedian/results/table"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string

	pageTemplate = sync.OnceValue(func() *template.Template { return template.Must(template.New("page").Parse(pageSource)) })
)

// A browser stays quick with this many rows. The downloads and runs.csv have all of them.
const (
	mostPageRows = 500
	mostFailures = 200
)

// page is what page.html shows.
type page struct {
	Name, Spec      string
	Totals          []Fact
	Warnings        []string
	Tables, Figures []pageExhibit
	Failures        []failure
	MoreFailures    int
	Provenance      []Fact

	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

type pageExhibit struct {
	Name, File, Caption string
	Downloads           []download
	// A table has Table and MoreRows, and a figure Image and its Width in points.
	Table    *table.Table
	MoreRows int
	Image    template.URL
	Width    float64
}

type download struct {
	Format string
	Data   template.URL
}

type failure struct{ Instance, Run, Status, Reason, Reproduce string }

var mediaTypes = map[string]string{"pdf": "application/pdf", "svg": "image/svg+xml", "png": "image/png", "csv": "text/csv"}

func renderPage(in Input, s *survey, exhibits []*exhibit, warnings []string) ([]byte, error) {
	hash := sha256.Sum256([]byte(pageScript))
	p := page{
		Name: cmp.Or(in.Name, "Sweep"), Spec: in.Spec, Warnings: warnings, Provenance: in.Provenance,
		Style: template.CSS(pageStyle), Script: template.JS(pageScript), ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	for _, e := range exhibits {
		if e.table != nil {
			p.Tables = append(p.Tables, e.onPage())
		} else {
			p.Figures = append(p.Figures, e.onPage())
		}
	}
	unsolved := s.unsolved()
	p.MoreFailures = max(0, len(unsolved)-mostFailures)
	for _, r := range unsolved[:len(unsolved)-p.MoreFailures] {
		columns := []string{"algorithm", "r", "gamma", "tie_break"}
		if r.R == 0 { // its file could not be read
			columns = []string{"algorithm", "gamma", "tie_break"}
		}
		if r.Epsilon != nil {
			columns = append(columns, "epsilon")
		}
		p.Failures = append(p.Failures, failure{r.Instance, results.DescribeAll(columns, results.KeyOf(r, columns)), r.Status, r.Reason, r.Reproduce})
	}
	total := func(name string, n int) { p.Totals = append(p.Totals, Fact{name, results.Number(float64(n)).String()}) }
	total("instances", len(s.values("instance")))
	total("algorithms", len(s.values("algorithm")))
	total("runs solved", len(s.runs)-len(unsolved))
	total("failed or infeasible", len(unsolved))
	total("missing", in.Missing)

	var html bytes.Buffer
	err := pageTemplate().Execute(&html, p)
	return html.Bytes(), err
}

func (e *exhibit) onPage() pageExhibit {
	shown := pageExhibit{Name: e.name, File: e.file}
	for _, f := range e.files {
		data := template.URL("data:" + cmp.Or(mediaTypes[f.format], "text/plain") + ";base64," + base64.StdEncoding.EncodeToString(f.content))
		shown.Downloads = append(shown.Downloads, download{f.format, data})
		if f.format == "svg" {
			shown.Image = data
		}
	}
	if e.figure != nil {
		shown.Caption, shown.Width = e.figure.Caption, e.figure.Width()
		return shown
	}
	head := *e.table
	shown.MoreRows = max(0, len(head.Rows)-mostPageRows)
	head.Rows = head.Rows[:len(head.Rows)-shown.MoreRows]
	shown.Table, shown.Caption = &head, head.Caption
	return shown
}
