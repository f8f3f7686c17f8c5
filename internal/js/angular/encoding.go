package angular

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/dop251/goja"
	"golang.org/x/text/encoding/charmap"
)

func (h *host) Encode(text, encoding string) (goja.ArrayBuffer, error) {
	var data []byte
	var err error
	switch strings.ToLower(encoding) {
	case "utf8", "utf-8":
		data = []byte(text)
	case "latin1", "binary", "ascii":
		data, err = charmap.ISO8859_1.NewEncoder().Bytes([]byte(text))
	case "base64":
		data, err = base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(text), ""), "="))
	case "hex":
		data, err = hex.DecodeString(text)
	default:
		err = unknownEncoding(encoding)
	}
	return h.vm.NewArrayBuffer(data), err
}

func (*host) Decode(data []byte, encoding string) (string, error) {
	switch strings.ToLower(encoding) {
	case "utf8", "utf-8":
		return string(data), nil
	case "latin1", "binary", "ascii":
		return charmap.ISO8859_1.NewDecoder().String(string(data))
	case "base64":
		return base64.StdEncoding.EncodeToString(data), nil
	case "hex":
		return hex.EncodeToString(data), nil
	}
	return "", unknownEncoding(encoding)
}

func unknownEncoding(name string) error {
	return fmt.Errorf("the encoding %q is not provided; utf8, latin1, ascii, base64 and hex are", name)
}
