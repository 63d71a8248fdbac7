# Builds an archive for machines without CLP or Go. Sourced by run.sh.

# make_package prints the archive's path.
make_package() {
	[ $# -eq 0 ] || { say "package takes no arguments"; exit 2; }
	have dpkg || die "packaging needs Debian or Ubuntu, for their static libraries." "Elsewhere: go install ./cmd/ftmedian"
	need_static_clp >&2 </dev/null
	# Go's own name and user look-ups keep libresolv and libnss out.
	add_tags netgo,osusergo

	local name folder
	name=ftmedian-$(go env GOOS)-$(go env GOARCH)
	folder=$root/dist/$name
	rm -rf "$folder"
	mkdir -p "$folder"
	build "$folder/ftmedian" ./cmd/ftmedian -trimpath -ldflags='-s -w'
	check_needs_only_libc "$folder/ftmedian"
	copy_manual "$folder"
	write_notices >"$folder/THIRD-PARTY-NOTICES.txt"
	tar -C "$root/dist" --owner=0 --group=0 -czf "$folder.tar.gz" "$name"
	rm -r "$folder"
	echo "$folder.tar.gz"
}

need_static_clp() {
	[[ $tags == *clpstatic* ]] && return
	if [ -z "$(missing_debs $(static_debs))" ]; then
		add_tags clpstatic
	elif [ -d "$deps/usr" ] || download_deps; then
		use_deps
	fi
	[[ $tags == *clpstatic* ]] && clp_links ||
		die "CLP does not link statically. Install its archives:" "sudo apt-get install $(static_debs)"
}

check_needs_only_libc() {
	local others
	others=$(objdump -p "$1" | awk '$1 == "NEEDED" && $2 !~ /^(libc|libm|libdl|libpthread|ld-linux.*)\.so/ { print $2 }')
	[ -z "$others" ] || die "the binary still needs shared libraries:" "$others"
}

copy_manual() {
	local path
	for path in "$root"/{README.md,LICENSE*,docs,examples}; do
		[ ! -e "$path" ] || cp -R "$path" "$1/"
	done
	mkdir -p "$1/experiments/worst"
	cp "$root"/experiments/*.yaml "$1/experiments/"
	cp "$root"/experiments/worst/{README.md,*.json} "$1/experiments/worst/"
}

# notice TITLE FILE… prints licence files under a heading.
notice() {
	printf '\n\n======== %s ========\n\n' "$1"
	cat "${@:2}"
}

write_notices() {
	echo "This binary includes the software below, unchanged. The source of CLP and CoinUtils is at"
	echo "https://github.com/coin-or, and that of each Debian package comes with \"apt-get source NAME\"."
	go_notices
	debian_notices
}

go_notices() {
	local module folder licences
	licences=("$(go env GOROOT)/LICENSE")
	[ -e "${licences[0]}" ] || licences=(/usr/share/doc/golang-*-go/copyright)
	notice "Go $(go env GOVERSION)" "${licences[@]}"
	go -C "$root" list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/ftmedian |
		sort -u | while read -r module folder; do
		[ -n "$module" ] || continue
		licences=()
		while IFS= read -r file; do licences+=("$file"); done < <(
			find "$folder" -maxdepth 2 -type f ! -name '*.go' \
				\( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -ipath "$folder/*licenses/*" \) | sort)
		[ ${#licences[@]} -gt 0 ] || die "found no licence in $module"
		notice "$module" "${licences[@]}"
	done
}

debian_notices() {
	local package file files=() licence
	for package in $(static_debs | sed 's/ libgfortran.*//') "gcc-$(gcc_version)-base"; do
		file=$deps/usr/share/doc/$package/copyright
		[ -e "$file" ] || file=/usr/share/doc/$package/copyright
		notice "$package" "$file"
		files+=("$file")
	done
	# Debian's notices only point to the common licences.
	for licence in $(grep -ho '/usr/share/common-licenses/[A-Za-z0-9.-]*[A-Za-z0-9]' "${files[@]}" | sort -u); do
		[ ! -e "$licence" ] || notice "${licence##*/}" "$licence"
	done
}
