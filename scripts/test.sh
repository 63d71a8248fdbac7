# Formatting, lint and tests. Sourced by run.sh.

# run_tests [ARGS] passes its arguments to "go test".
run_tests() {
	cd "$root"
	local unformatted
	unformatted=$(go list -f '{{.Dir}}' ./... | while IFS= read -r folder; do
		"$(go env GOROOT)/bin/gofmt" -l "$folder"/*.go
	done)
	[ -z "$unformatted" ] || die "these files need gofmt -w:" "$unformatted"
	go vet ./...
	go tool staticcheck ./...
	go build ./...
	go test ./... "$@"
}
