package report

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestPageInChromium(t *testing.T) {
	t.Parallel()
	b := openBrowser(t)
	in := troubledSweep()
	in.Missing = 7
	dir, _ := write(t, in)
	url := "file://" + filepath.Join(dir, pageFile)

	for _, width := range []int{1280, 360} {
		b.load(url, width)
		if over := evaluate[int](b, `document.documentElement.scrollWidth - document.documentElement.clientWidth`); over > 0 {
			t.Errorf("the page is %d pixels wider than a screen of %d", over, width)
		}
		// At this scale, 8-point text is 10 pixels high.
		scales := evaluate[[]float64](b, `[...document.images].map(i => i.naturalWidth && i.width / (i.naturalWidth * 72 / 96))`)
		if len(scales) < 8 || slices.Min(scales) < 1.24 {
			t.Errorf("on a screen of %d, the figures have %v pixels a point", width, scales)
		}
		var shot struct{ Data []byte }
		b.call("Page.captureScreenshot", params{"captureBeyondViewport": true}, &shot)
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("screen-%d.png", width)), shot.Data, 0o666); err != nil {
			t.Fatal(err)
		}
	}

	text := evaluate[string](b, `document.body.innerText`)
	for _, want := range []string{hostile, "<script>alert(1)</script>", "7 of 1303 runs are missing", "1.17.6", "name: </pre>"} {
		if !strings.Contains(text, want) {
			t.Errorf("the page does not say %q", want)
		}
	}
	link := evaluate[string](b, `document.querySelector('a[download="profile.pdf"]').href`)
	if link != "data:application/pdf;base64,"+base64.StdEncoding.EncodeToString([]byte(read(t, dir, "figures/profile.pdf"))) {
		t.Error("the download is not the figure")
	}
	checkSorting(t, b)
	checkSilence(t, b, url)
}

// checkSorting uses a column whose numbers, such as 4.2 and 14.1, would sort otherwise as text.
func checkSorting(t *testing.T, b *browser) {
	const click = `{
		const table = document.querySelector("#table-ratio-by-gamma table");
		table.querySelectorAll("th button")[3].click();
		[...table.tBodies[0].rows].map(row => parseFloat(row.cells[3].textContent) || 0)
	}`
	for _, descending := range []bool{false, true} {
		column := evaluate[[]float64](b, click)
		firstEmpty := slices.Index(column, 0)
		numbers := column[:max(0, firstEmpty)]
		if descending {
			slices.Reverse(numbers)
		}
		if len(numbers) != 45 || !slices.IsSorted(numbers) || slices.Max(numbers) < 10 {
			t.Errorf("sorted with descending = %v: %v", descending, column)
		}
	}
}

// checkSilence fails on anything in the console, and on any request but that for the page.
func checkSilence(t *testing.T, b *browser, url string) {
	loads := 0
	for _, event := range b.events {
		switch event.Method {
		case "Log.entryAdded", "Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Page.javascriptDialogOpening":
			t.Errorf("%s: %.300s", event.Method, event.Params)
		case "Network.requestWillBeSent":
			var sent struct{ Request struct{ URL string } }
			if err := json.Unmarshal(event.Params, &sent); err != nil {
				t.Fatal(err)
			}
			if sent.Request.URL == url {
				loads++
			} else if !strings.HasPrefix(sent.Request.URL, "data:") {
				t.Errorf("the page asks for %s", sent.Request.URL)
			}
		}
	}
	if loads == 0 {
		t.Error("not even the request for the page was seen")
	}
}
