package spec

import (
	"encoding/json"
	"maps"

	"github.com/ftmedian/ftmedian/generators"
	"github.com/ftmedian/ftmedian/report"
	"github.com/ftmedian/ftmedian/solver"
)

// schema is the part of JSON Schema, draft 7, that a spec needs. Draft 7 is what editors know best.
type schema struct {
	Dialect          string            `json:"$schema,omitempty"`
	Title            string            `json:"title,omitempty"`
	Description      string            `json:"description,omitempty"`
	Type             string            `json:"type,omitempty"`
	Enum             []string          `json:"enum,omitempty"`
	Pattern          string            `json:"pattern,omitempty"`
	Minimum          *float64          `json:"minimum,omitempty"`
	ExclusiveMinimum *float64          `json:"exclusiveMinimum,omitempty"`
	Maximum          *float64          `json:"maximum,omitempty"`
	Items            *schema           `json:"items,omitempty"`
	MinItems         int               `json:"minItems,omitempty"`
	UniqueItems      bool              `json:"uniqueItems,omitempty"`
	Properties       properties        `json:"properties,omitempty"`
	Required         []string          `json:"required,omitempty"`
	OtherProperties  json.RawMessage   `json:"additionalProperties,omitempty"`
	AnyOf            []schema          `json:"anyOf,omitempty"`
	AllOf            []json.RawMessage `json:"allOf,omitempty"`
}

type properties map[string]schema

// Schema returns the JSON Schema of a spec. It has the usual spelling only, where the parser also
// takes other letter case, and it cannot know which files exist.
func Schema() ([]byte, error) {
	top := topSchema()
	top.Dialect, top.Title = "http://json-schema.org/draft-07/schema#", "ftmedian sweep"
	return json.MarshalIndent(top, "", "  ")
}

func topSchema() schema {
	gamma := schema{Type: "number", ExclusiveMinimum: new(3.0), Maximum: new(1e12)}
	return object(properties{
		"version":    integer(formatVersion, formatVersion).about("The version of the spec's format."),
		"name":       schema{Type: "string", Pattern: `^[^/\\]+$`}.about("The sweep's name. Its output goes to out/NAME."),
		"seed":       schema{Type: "integer", Minimum: new(0.0)}.about("Every other seed derives from this one."),
		"instances":  oneOrList(schema{AnyOf: append(generatorSchemas(), fileSchema())}).about("Generators and files."),
		"r":          numbers(integer(1, maxWhole)).about("How many open facilities serve each client."),
		"gamma":      numbers(gamma).about("The rounding's γ, above 3."),
		"epsilon":    numbers(number(0.001, 1000)).about("Under a knapsack, guesses of the optimum are powers of 1 + ε."),
		"tie_break":  oneOrList(words(solver.TieBreaks())).about("Which optimal vertex the rounding takes."),
		"algorithms": oneOrList(schema{AnyOf: []schema{words(builtinNames()), externalSchema()}}).about("Built-in algorithms and external commands."),
		"audit":      schema{Type: "boolean"}.about("Check the paper's claims on every run of the rounding."),
		"bound":      schema{Type: "boolean"}.about("With false, skip the LP for the algorithms that do not need it."),
		"threads":    integer(1, maxThreads).about("Cores for each worker."),
		"limits": object(properties{
			"time":   timeSchema().about("Wall-clock time for one run, such as 60s."),
			"memory": memorySchema().about("Resident memory for one run, such as 4GiB."),
		}),
		"slurm": object(properties{
			"partition": text(),
			"time":      timeSchema().about("Time for one task, which does many runs."),
			"memory":    memorySchema().about("Memory for one task."),
			"tasks":     integer(1, maxTasks).about("How many tasks share the jobs."),
			"options":   oneOrList(schema{Type: "string", Pattern: "^-"}).about("More options for sbatch, such as --account=lab."),
		}),
		"report": schema{AllOf: []json.RawMessage{report.Schema()}}.about("Tables and figures. Left out, they follow from the axes."),
	}, "instances")
}

// generatorSchemas has one schema for each family, and one for a list of families.
func generatorSchemas() []schema {
	var schemas []schema
	anyParams := properties{}
	for _, family := range generators.Families() {
		params := properties{}
		for _, param := range family.Params {
			value := number(param.Min, param.Max)
			if param.Whole {
				value.Type = "integer"
			}
			params[param.Name] = numbers(value).about(param.Summary)
			anyParams[param.Name] = numbers(schema{Type: "number"})
		}
		name := words([]string{family.Name}).about(family.Summary)
		schemas = append(schemas, entrySchema(family.Constraints, properties{"generator": name, "params": object(params)}, "generator"))
	}
	several := properties{"generator": list(words(familyNames())), "params": object(anyParams)}
	return append(schemas, entrySchema(constraintTypes(), several, "generator"))
}

func fileSchema() schema {
	entry := entrySchema(fileConstraintTypes, properties{
		"files":      oneOrList(text()).about("Paths or patterns, relative to the spec or to --data."),
		"clients":    text().about("A CSV file with a row per client."),
		"facilities": text().about("A CSV file with a row per facility."),
		"distances":  text().about("A CSV file of distances."),
		"format":     words(formatNames()),
		"columns":    schema{Type: "object", OtherProperties: json.RawMessage(`{"type": ["string", "number"]}`)}.about("The header of the CSV column for each role."),
		"decimal":    words(decimalMarks).about("The decimal mark of CSV files."),
		"round":      oneOrList(words(roundings)).about("How to round distances between coordinates."),
		"k":          numbers(integer(1, maxWhole)).about("At most k facilities, in place of the file's constraint."),
		"budget":     budgetSchema().about("A knapsack's budget, in place of the file's constraint."),
		"per_group":  numbers(integer(1, maxWhole)).about("At most so many facilities of each value in the CSV group column."),
	})
	for _, key := range []string{"files", "clients", "facilities", "distances"} {
		entry.AnyOf = append(entry.AnyOf, schema{Required: []string{key}})
	}
	return entry
}

func entrySchema(types []string, own properties, required ...string) schema {
	constraint := object(properties{typeKey: oneOrList(words(types)), "k": numbers(integer(1, maxWhole)), "budget": budgetSchema()})
	all := properties{
		"family":     text().about("The name under which tables group these instances."),
		"repeats":    integer(1, MaxRuns).about("How many seeds."),
		"constraint": oneOrList(schema{AnyOf: []schema{words(types), constraint}}),
	}
	maps.Copy(all, own)
	return object(all, required...)
}

func externalSchema() schema {
	word := schema{AnyOf: []schema{text(), {Type: "number"}, {Type: "boolean"}}}
	return object(properties{
		"name":    text(),
		"command": schema{Type: "array", Items: &word, MinItems: 1}.about("A program and its arguments. It reads the instance and prints the ids to open."),
		"version": word.about("Change it to have the command's runs done again."),
	}, "name", "command")
}

func timeSchema() schema {
	return schema{Type: "string", Pattern: `^((\d+-)?\d+:[0-5]\d:[0-5]\d|(\d*\.?\d+ *(h|m|min|s|ms|us|µs|ns) *)+)$`}
}

func memorySchema() schema {
	return schema{Type: "string", Pattern: `^\d+(\.\d+)? *[kKmMgGtT]i?[bB]?$`}
}

func budgetSchema() schema { return numbers(schema{Type: "number", Minimum: new(0.0)}) }

// numbers is a number, a list or a range.
func numbers(value schema) schema {
	span := object(properties{"from": value, "to": value, "steps": integer(1, maxSteps), "scale": words(scales)}, "from", "to")
	return schema{AnyOf: []schema{value, list(value), span}}
}

func object(p properties, required ...string) schema {
	return schema{Type: "object", Properties: p, Required: required, OtherProperties: json.RawMessage("false")}
}

func oneOrList(item schema) schema { return schema{AnyOf: []schema{item, list(item)}} }
func list(item schema) schema {
	return schema{Type: "array", Items: &item, MinItems: 1, UniqueItems: true}
}
func words(valid []string) schema { return schema{Enum: valid} }
func text() schema                { return schema{Type: "string"} }

func number(least, most float64) schema {
	return schema{Type: "number", Minimum: &least, Maximum: &most}
}

func integer(least, most float64) schema {
	return schema{Type: "integer", Minimum: &least, Maximum: &most}
}

func (s schema) about(description string) schema {
	s.Description = description
	return s
}
