// Command ftmedian solves fault-tolerant median problems and runs experiments on them.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/ftmedian/ftmedian/internal/fault"
)

const (
	exitFailed     = 1
	exitInvalid    = 2
	exitInfeasible = 3
)

// commands holds each command's constructor. Every command's file adds its own.
var commands []func() *cobra.Command

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first Ctrl-C asks for the best result so far; a second one ends the process.
	context.AfterFunc(ctx, stop)
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// execute runs one command line and returns its exit status.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	understood := false
	root := &cobra.Command{
		Use:           "ftmedian",
		Short:         "Fault-tolerant median problems: Deng's iterative rounding, baselines, bounds and experiments",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
			understood = err == nil
			return err
		},
	}
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	root.SetFlagErrorFunc(explainFlagError)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	fmt.Fprintln(stderr, err)
	switch {
	case !understood:
		fmt.Fprintf(stderr, "See '%s --help'.\n", cmd.CommandPath())
		return exitInvalid
	case errors.Is(err, fault.ErrInfeasible):
		return exitInfeasible
	case errors.Is(err, fault.ErrInvalid):
		return exitInvalid
	default:
		return exitFailed
	}
}
