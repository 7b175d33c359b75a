VERSION   ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS := linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64
BUILD     := CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)'
SHA256    := $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

.PHONY: build test ci dist clean

build:
	$(BUILD) -o holdfast ./cmd/holdfast

test:
	go test ./...

ci:
	.ci/run

dist:
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		export GOOS=$${platform%-*} GOARCH=$${platform#*-}; \
		$(BUILD) -o dist/holdfast-$$platform$$(go env GOEXE) ./cmd/holdfast; \
	done
	cd dist && $(SHA256) holdfast-* > SHA256SUMS

clean:
	rm -rf holdfast dist .ci/bin
