// Command release builds archipel's archives and their checksums.
//
//	go run ./deploy/release [-out DIR] [-for OS/ARCH,...] VERSION
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

const everyPlatform = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

var (
	versionForm  = regexp.MustCompile(`^v\d+\.\d+\.\d+(-[0-9A-Za-z.-]+)?$`)
	platformForm = regexp.MustCompile(`^\w+/\w+$`)
)

type platform struct{ os, arch string }

func main() {
	log.SetFlags(0)
	out := flag.String("out", "dist", "write the archives in `DIR`")
	list := flag.String("for", everyPlatform, "build for these `OS/ARCH,...`")
	flag.Parse()
	platforms, err := parsePlatforms(*list)
	if flag.NArg() != 1 || !versionForm.MatchString(flag.Arg(0)) {
		err = errors.New("give the flags, then one version such as v1.2.3")
	}
	if err != nil {
		log.Print("release: ", err)
		os.Exit(2)
	}
	if err := release(flag.Arg(0), platforms, *out); err != nil {
		log.Fatal("release: ", err)
	}
}

func parsePlatforms(list string) ([]platform, error) {
	var platforms []platform
	for p := range strings.SplitSeq(list, ",") {
		if !platformForm.MatchString(p) {
			return nil, fmt.Errorf("-for: %q is not like linux/amd64", p)
		}
		system, arch, _ := strings.Cut(p, "/")
		platforms = append(platforms, platform{system, arch})
	}
	return platforms, nil
}

func release(version string, platforms []platform, out string) error {
	c, err := openCheckout()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums []byte // as sha256sum writes them
	for _, p := range platforms {
		name, content, err := archive(c, version, p)
		if err != nil {
			return fmt.Errorf("%s/%s: %w", p.os, p.arch, err)
		}
		if err := save(out, name, content); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(content), name)
	}
	return save(out, "archipel_"+version+"_checksums.txt", sums)
}

func save(folder, name string, content []byte) error {
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, content, 0o644); err != nil {
		return err
	}
	fmt.Println(path)
	return nil
}
