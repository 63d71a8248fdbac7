package textfile

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/ftmedian/ftmedian/internal/fault"
)

const (
	byteOrderMark = "\uFEFF"
	dosEndOfFile  = "\x1a"
)

var (
	utf16Little = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16Big    = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// markedEncodings are known by their first bytes. UTF-32's mark begins with UTF-16's, so it comes first.
var markedEncodings = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16Little},
	{"\xfe\xff", utf16Big},
}

// mistakenFiles are what people pass in place of text, each with its remedy.
var mistakenFiles = []struct{ mark, advice string }{
	{"PK\x03\x04", "this is a spreadsheet or a zip archive: save the sheet as CSV, or unpack the archive"},
	{"\xd0\xcf\x11\xe0", "this is an Excel workbook: save the sheet as CSV"},
	{"\x1f\x8b", "this file is compressed: unpack it with gunzip"},
}

// Decode turns UTF-8, UTF-16, UTF-32 or Windows-1252 into UTF-8 with no byte-order mark and with
// \n line ends. It refuses binary data. The result may share memory with data, which is not changed.
func Decode(data []byte) ([]byte, error) {
	for _, kind := range mistakenFiles {
		if bytes.HasPrefix(data, []byte(kind.mark)) {
			return nil, fault.Invalidf("%s", kind.advice)
		}
	}
	if from := detectEncoding(data); from != nil {
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return nil, fault.Invalidf("the text cannot be decoded (%w): save it as UTF-8", err)
		}
	}
	data = bytes.TrimRight(bytes.TrimLeft(data, byteOrderMark), dosEndOfFile)
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r\r\n"), []byte("\n")) // CRLF, converted twice
		data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	if at := bytes.IndexByte(data, 0); at >= 0 {
		return nil, fault.Invalidf("line %d holds a zero byte: this is not a text file", LineAt(data, at))
	}
	return data, nil
}

// detectEncoding returns nil for UTF-8.
func detectEncoding(data []byte) encoding.Encoding {
	for _, candidate := range markedEncodings {
		if bytes.HasPrefix(data, []byte(candidate.mark)) {
			return candidate.encoding
		}
	}
	// Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
	var zeros [2]int
	sample := data[:min(len(data), 1024)]
	for at, b := range sample {
		if b == 0 {
			zeros[at%2]++
		}
	}
	switch {
	case zeros[1]-zeros[0] > len(sample)/4:
		return utf16Little
	case zeros[0]-zeros[1] > len(sample)/4:
		return utf16Big
	case utf8.Valid(data):
		return nil
	case bytes.HasPrefix(data, []byte(byteOrderMark)):
		return unicode.UTF8 // damaged UTF-8: its decoder replaces the bad bytes
	default:
		return charmap.Windows1252
	}
}
