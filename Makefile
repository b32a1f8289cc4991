GO ?= go
STATICCHECK := honnef.co/go/tools/cmd/staticcheck@v0.8.2
PLATFORMS := linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

.PHONY: demo build install test race lint golden bench profile dist clean

# Specializes a credit scorer to one policy, runs both versions, and compiles it to Go.
demo: build
	bin/fuzzpe specialize examples/credit.fpl --entry 'score(retail, App)' -o bin/retail.fpl
	@echo; cat bin/retail.fpl; echo
	bin/fuzzpe compare examples/credit.fpl bin/retail.fpl --goals examples/credit.goals --time
	bin/fuzzpe compile examples/credit.fpl --entry 'score(retail, app(Income, Debt, Years, Security))' \
		--in Income:float,Debt:float,Years:int,Security:atom -o bin/_credit/credit.go --package credit
	@grep '^func Score' bin/_credit/credit.go

build:
	CGO_ENABLED=0 $(GO) build -o bin/fuzzpe ./cmd/fuzzpe

install:
	CGO_ENABLED=0 $(GO) install ./cmd/fuzzpe

test:
	$(GO) test ./...
	@command -v swipl >/dev/null || echo "SKIPPED: the tests that run exported programs, because swipl is not installed"
	@command -v chromium >/dev/null || echo "SKIPPED: the playground's browser tests, because chromium is not installed"
	@command -v nvim >/dev/null || echo "SKIPPED: the language server's test in an editor, because nvim is not installed"

# The tests of concurrent use, under the race detector, which needs a C compiler.
race:
	$(GO) test -race -run 'Concurrent|Goroutines' ./...

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	$(GO) build ./...
	$(GO) vet ./...
	$(GO) run $(STATICCHECK) ./...

# Rewrites the expected results in golden/ and docs/, and the generated code in examples/. Read the diff before committing it.
golden:
	$(GO) test ./golden ./docs -update
	$(GO) generate ./examples/...

# The Go benchmarks, then the race against SWI-Prolog if swipl is installed.
bench: build
	$(GO) test -run '^$$' -bench . ./bench/... ./examples/... ./pkg/table ./pkg/tune
	$(GO) run ./bench/compiled
	$(GO) run ./bench/race -fuzzpe bin/fuzzpe

# Renews the profile by which go build optimizes the command. Do so when the machine's inner loops change.
profile:
	mkdir -p bin
	$(GO) test -trimpath -run '^$$' -bench '^BenchmarkRun$$' -benchtime 1x -o bin/bench.test -cpuprofile bin/cpu.prof ./bench
	$(GO) tool pprof -proto -output cmd/fuzzpe/default.pgo bin/bench.test bin/cpu.prof

# Static binaries in dist/.
dist:
	@set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*} arch=$${platform#*/}; \
		binary=dist/fuzzpe-$$os-$$arch$$(GOOS=$$os $(GO) env GOEXE); \
		CGO_ENABLED=0 GOOS=$$os GOARCH=$$arch $(GO) build -trimpath -ldflags='-s -w' -o $$binary ./cmd/fuzzpe; \
		echo $$binary; \
	done

clean:
	rm -rf bin dist
