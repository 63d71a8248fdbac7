package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/ftmedian/ftmedian/internal/fault"
	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/problem/format"
	"github.com/ftmedian/ftmedian/solver"
)

func init() { commands = append(commands, newSolveCommand) }

func newSolveCommand() *cobra.Command {
	var flags solverFlags
	var asJSON bool
	var assignments string
	cmd := &cobra.Command{
		Use:   "solve [FILE]",
		Short: "Solve one instance",
		Example: "  ftmedian solve pmed1.txt -r 2\n" +
			"  ftmedian solve places.csv -k 5 --assignments served.csv\n" +
			"  ftmedian solve stars.json --algorithm rounding --gamma 4 --audit --json",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			in, solution, failure := flags.solve(cmd, strings.Join(args, ""))
			if solution == nil {
				return failure
			}
			write := writeSolution
			if asJSON {
				write = func(w io.Writer, s *solver.Solution) error { return newEncoder(w).Encode(s) }
			}
			return errors.Join(write(cmd.OutOrStdout(), solution), writeAssignments(assignments, in, solution), failure)
		},
	}
	flags.register(cmd)
	var names []string
	for _, algorithm := range solver.Algorithms() {
		names = append(names, algorithm.Name)
	}
	cmd.Flags().StringVar(&flags.options.Algorithm, "algorithm", solver.DefaultAlgorithm, strings.Join(names, ", "))
	cmd.Flags().BoolVar(&flags.options.NoBound, "no-bound", false, "skip the LP where the algorithm does not need it")
	cmd.Flags().BoolVar(&asJSON, "json", false, "write the solution as JSON, with its assignments and certificate")
	cmd.Flags().StringVar(&assignments, "assignments", "", "write who is served by whom to this CSV `file`")
	offer(cmd, "algorithm", names)
	return cmd
}

// solverFlags are the flags of the commands that solve one instance.
type solverFlags struct {
	instance instanceFlags
	options  solver.Options
}

func (f *solverFlags) register(cmd *cobra.Command) {
	f.instance.register(cmd)
	flags := cmd.Flags()
	flags.Float64Var(&f.options.Gamma, "gamma", solver.DefaultGamma, "the rounding's γ, above 3")
	flags.Float64Var(&f.options.Epsilon, "epsilon", solver.DefaultEpsilon, "under a knapsack, guesses are powers of 1 + ε")
	flags.StringVar(&f.options.TieBreak, "tie-break", solver.DefaultTieBreak, "which optimal vertex the rounding takes: "+strings.Join(solver.TieBreaks(), ", "))
	flags.Uint64Var(&f.options.Seed, "seed", 0, "determines every random choice")
	flags.Var((*seconds)(&f.options.TimeLimit), "time-limit", "return the best so far after this long, such as 90s or 5m")
	flags.BoolVar(&f.options.Audit, "audit", false, "check each claim of the paper on this run")
	flags.IntVar(&f.options.Threads, "threads", 0, "cores to use; it changes no result (default: all)")
	offer(cmd, "tie-break", solver.TieBreaks())
}

// solve may return a solution together with an error: that of a failed audit.
func (f *solverFlags) solve(cmd *cobra.Command, path string) (*problem.Instance, *solver.Solution, error) {
	opt := f.options
	if err := cmp.Or(solver.CheckGamma(opt.Gamma), solver.CheckEpsilon(opt.Epsilon), opt.Validate()); err != nil {
		return nil, nil, err
	}
	start := time.Now()
	in, err := f.instance.load(cmd, path)
	if err != nil {
		return nil, nil, err
	}
	loading := time.Since(start)
	if opt.TimeLimit > 0 {
		opt.TimeLimit = max(1, opt.TimeLimit-loading)
	}
	solution, err := solver.Solve(cmd.Context(), in, opt)
	if solution == nil {
		return nil, nil, err
	}
	solution.Seconds.Load += loading.Seconds()
	for _, warning := range solution.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	if err != nil {
		err = fmt.Errorf("%w\n%s", err, saveCounterexample(in))
	}
	return in, solution, err
}

// saveCounterexample writes the instance to a new file, and says where.
func saveCounterexample(in *problem.Instance) string {
	file, err := os.CreateTemp(".", "audit-failure-*.json")
	if err == nil {
		err = errors.Join(format.WriteJSON(file, in), file.Close())
	}
	if err != nil {
		return "the instance could not be saved: " + err.Error()
	}
	return "the instance is saved as " + file.Name()
}

func newEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder
}

func writeAssignments(path string, in *problem.Instance, s *solver.Solution) error {
	if path == "" {
		return nil
	}
	open, err := in.FacilityIndices(s.Open)
	if err != nil {
		return err
	}
	evaluation, err := in.Evaluate(open)
	if err != nil {
		return err
	}
	var table bytes.Buffer
	if err := format.WriteAssignments(&table, in, evaluation.Assignments); err != nil {
		return err
	}
	if err := os.WriteFile(path, table.Bytes(), 0o666); err != nil {
		return fault.Invalidf("--assignments: %w", err)
	}
	return nil
}

func writeSolution(w io.Writer, s *solver.Solution) error {
	var text strings.Builder
	line := func(label, value string) { fmt.Fprintf(&text, "%-13s %s\n", label, value) }
	optional := func(label string, value *float64) {
		if value != nil {
			line(label, fmt.Sprintf("%.13g", *value))
		}
	}
	line("algorithm", s.Algorithm)
	line("status", s.Status)
	line("cost", fmt.Sprintf("%.13g", s.Cost))
	if s.OpeningCost > 0 {
		optional("  opening", &s.OpeningCost)
		optional("  service", &s.ServiceCost)
	}
	if s.Relaxation != nil && *s.Relaxation != *s.LowerBound {
		optional("relaxation", s.Relaxation)
	}
	optional("lower bound", s.LowerBound)
	optional("search bound", s.SearchBound)
	if s.Ratio != nil {
		line("ratio", fmt.Sprintf("%.6f", *s.Ratio))
	}
	line("optimal", map[bool]string{true: "yes", false: "not proven"}[s.Optimal])
	if s.Guarantee != nil {
		line("guarantee", fmt.Sprintf("%.2f", *s.Guarantee))
	}
	if s.Dangerous != nil {
		line("dangerous", fmt.Sprint(*s.Dangerous))
	}
	line(fmt.Sprintf("open (%d)", len(s.Open)), strings.Join(s.Open, ", "))
	line("seconds", fmt.Sprintf("load %.3f, bound %.3f, algorithm %.3f", s.Seconds.Load, s.Seconds.Bound, s.Seconds.Algorithm))
	if s.Audited {
		line("audit", "every claim holds; 1 is tight")
		for _, claim := range slices.Sorted(maps.Keys(s.Tightness)) {
			fmt.Fprintf(&text, "  %-19s %.4f\n", claim, s.Tightness[claim])
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}
