package core

import (
	"fmt"
	"os"
	"strconv"
	"time"
)

var tunes = map[string]float64{}

func tune(name string, value float64) float64 {
	if v, ok := tunes[name]; ok {
		return v
	}
	return value
}

var debugOn = os.Getenv("LPDEBUG") != ""
var debugPivots int
var DebugStart = time.Now()

func init() {
	for _, name := range []string{"PA", "PB", "WG", "CT", "WW", "V0", "LF", "VS", "VA", "VI", "VU", "VD", "VE", "VAE", "NN", "VAD", "X1", "X2", "X3", "X4"} {
		if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
			tunes[name] = v
		}
	}
}

func debugRound(lp *LP, cost float64, priced, widened, cut int) {
	if debugOn {
		r, c, e := lp.problem.Size()
		fmt.Printf("  %.3f rows %d cols %d nz %d pivots %d bound %.4f cost %.4f priced %d widened %d cut %d\n", time.Since(DebugStart).Seconds(), r, c, e, debugPivots, lp.current.Bound, cost, priced, widened, cut)
	}
}

func debugVolume(lp *LP, v *volume) {
	if debugOn {
		fmt.Printf("  %.3f volume its %d bound %.4f\n", time.Since(DebugStart).Seconds(), v.iterations, lp.current.Bound)
	}
}
