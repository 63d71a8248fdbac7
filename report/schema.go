package report

import (
	"encoding/json"

	"github.com/ftmedian/ftmedian/results/table"
)

// schema is the part of JSON Schema that the section needs.
type schema struct {
	Description string            `json:"description,omitempty"`
	Type        []string          `json:"type,omitempty"`
	Enum        []string          `json:"enum,omitempty"`
	Minimum     *int              `json:"minimum,omitempty"`
	Maximum     *int              `json:"maximum,omitempty"`
	Items       *schema           `json:"items,omitempty"`
	AnyOf       []schema          `json:"anyOf,omitempty"`
	Properties  map[string]schema `json:"properties,omitempty"`
	// Others is the schema of the keys that Properties lacks, or false.
	Others json.RawMessage `json:"additionalProperties,omitempty"`
}

var (
	aText   = schema{Type: []string{"string", "number"}}
	aSwitch = schema{Type: []string{"boolean"}}
	aNumber = schema{Type: []string{"number"}}
	aRange  = object(map[string]schema{"min": aNumber, "max": aNumber})
	aFilter = schema{Type: []string{"object", "null"}, Others: schema{AnyOf: []schema{aRange, oneOrMore(schema{Type: []string{"string", "number", "boolean"}})}}.json()}
)

func oneOf(words ...string) schema { return schema{Enum: words} }

func aWhole(least, most int) schema {
	return schema{Type: []string{"integer"}, Minimum: &least, Maximum: &most}
}

func listOf(item schema) schema { return schema{Type: []string{"array"}, Items: &item} }

func oneOrMore(item schema) schema { return schema{AnyOf: []schema{item, listOf(item)}} }

func object(properties map[string]schema) schema {
	return schema{Type: []string{"object"}, Properties: properties, Others: json.RawMessage("false")}
}

func (s schema) about(description string) schema {
	s.Description = description
	return s
}

func (s schema) json() json.RawMessage {
	text, _ := json.Marshal(s) // texts, numbers and maps of them cannot fail
	return text
}

func entrySchema[T any](kinds []string, keys []key[T]) schema {
	properties := map[string]schema{
		"name":    aText.about("Names the files, in lower case and with hyphens."),
		"kind":    oneOf(kinds...).about("By default " + kinds[0] + "."),
		"caption": aText.about("Goes before the caption that says what is shown."),
	}
	for _, k := range keys {
		if len(k.kinds) > 0 {
			k.about += " For " + list(k.kinds, "and") + "."
		}
		properties[k.name] = k.schema.about(k.about)
	}
	return object(properties)
}

// Schema returns the JSON Schema of the "report" section. It holds no references.
func Schema() json.RawMessage {
	section := object(map[string]schema{
		"tables":   listOf(entrySchema(table.Kinds(), tableKeys)).about("In place of the default tables."),
		"figures":  listOf(entrySchema(figureKinds, figureKeys)).about("In place of the default figures."),
		"defaults": aSwitch.about("Keeps the default tables and figures beside those listed."),
	})
	section.Type = append(section.Type, "null")
	return section.json()
}
