package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"time"
)

// A file is one of a release, or one inside an archive. Its name has slashes.
type file struct {
	name       string
	content    []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

// fixedTime dates every archived file, so that archives are reproducible. Zip
// has no dates before 1980.
func fixedTime() time.Time { return time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC) }

// archive packs the binary in the format that its system opens by itself.
func (b binary) archive() (file, error) {
	name := fmt.Sprintf("smelt-%s-%s-%s", b.version, b.os, b.arch)
	write, extension := tarGz, ".tar.gz"
	if b.os == "windows" {
		write, extension = zipped, ".zip"
	}
	content, err := write(name, b.files())
	return file{name: name + extension, content: content}, err
}

func tarGz(dir string, files []file) ([]byte, error) {
	var out bytes.Buffer
	compressor := gzip.NewWriter(&out)
	archive := tar.NewWriter(compressor)
	for _, f := range files {
		header := tar.Header{Name: dir + "/" + f.name, Size: int64(len(f.content)), Mode: int64(f.mode()), ModTime: fixedTime()}
		if err := archive.WriteHeader(&header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(f.content); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), compressor.Close())
	return out.Bytes(), err
}

func zipped(dir string, files []file) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, f := range files {
		header := zip.FileHeader{Name: path.Join(dir, f.name), Method: zip.Deflate, Modified: fixedTime()}
		header.SetMode(f.mode())
		w, err := archive.CreateHeader(&header)
		if err != nil {
			return nil, err
		}
		if _, err := w.Write(f.content); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}
