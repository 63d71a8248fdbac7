# Messages and system packages. Sourced by setup.sh and .ci/run.

say() { printf 'run.sh: %s\n' "$*" >&2; }

# die prints one line per argument, and exits.
die() {
	say "$1"
	[ $# -eq 1 ] || printf '    %s\n' "${@:2}" >&2
	exit 1
}

have() { command -v "$1" >/dev/null; }

# can_be_root asks for a password only of an administrator at a terminal: on a shared
# machine, anyone else's attempt is reported.
can_be_root() {
	[ "$(id -u)" -eq 0 ] && return
	have sudo || return
	sudo -n true 2>/dev/null && return
	[ -t 2 ] && [[ " $(id -nG) " =~ \ (sudo|wheel|admin)\  ]] && sudo -v
}

as_root() {
	if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# missing_debs prints those of the named Debian packages that are not installed.
missing_debs() {
	local package
	for package; do
		[[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || echo "$package"
	done
}

# apt_install installs those of the named packages that are missing. It fails without apt or root.
apt_install() {
	have apt-get || return
	local missing
	missing=$(missing_debs "$@" | xargs)
	[ -n "$missing" ] || return 0
	can_be_root || return
	say "installing $missing"
	as_root apt-get -qq update || say "apt-get update failed: trying the package lists at hand"
	as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get -qq -o DPkg::Lock::Timeout=120 install -y --no-install-recommends $missing
}
