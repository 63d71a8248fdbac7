package plan

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"

	"github.com/ftmedian/ftmedian/experiments/internal/spec"
	"github.com/ftmedian/ftmedian/results/store"
)

// keyer derives the keys of one source's runs. A key covers what determines the result and nothing
// else: no name, no folder, no position in a list and no limit. Changing how keys are made orphans
// every stored run.
type keyer struct {
	instance digest
	settings []digest
}

type digest = [sha256.Size]byte

func newKeyer(source *spec.Source, settings []Run) keyer {
	var k keyer
	if source.File != nil {
		k.instance = digestOf(source.File.Reading)
	} else {
		k.instance = digestOf(source.Generator)
	}
	for _, run := range settings {
		algorithm := *run.Algorithm
		if external := algorithm.External; external != nil {
			algorithm.External = &spec.External{Command: external.Command, Digest: external.Digest}
		}
		run.Algorithm = &algorithm
		k.settings = append(k.settings, digestOf(run))
	}
	return k
}

func (k keyer) assign(job Job) {
	prefix := append(make([]byte, 0, 3*sha256.Size), k.instance[:]...)
	prefix = binary.LittleEndian.AppendUint64(prefix, uint64(job.R))
	prefix = binary.LittleEndian.AppendUint64(prefix, job.Seed)
	for n := range job.Runs {
		sum := sha256.Sum256(append(prefix, k.settings[n][:]...))
		job.Runs[n].Key = store.Key(sum[:len(store.Key{})])
	}
}

func digestOf[T spec.Reading | *spec.Generator | Run](value T) digest {
	// These types always encode, since a spec's numbers are finite. Maps come out sorted.
	text, _ := json.Marshal(value)
	return sha256.Sum256(text)
}
