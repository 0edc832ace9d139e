# Finds or installs the parts that the checks use, and keeps the list of what is left out.
# It is sourced at the root of the checkout. Parts have the names that tests give to testenv.Missing.

tools=$PWD/bin/tools
left_out=$tools/left-out # a line for each check: the absent part, a tab and the check
absent=                  # the names of the absent parts, separated by spaces
reasons=                 # a line for each of them: its name, a tab and why it is absent

mkdir -p "$tools"
: >"$left_out"
PATH=$tools:$PATH

has() { command -v "$1" >/dev/null; }

is_absent() { [[ " $absent " == *" $1 "* ]]; }

leave_out() { printf '%s\t%s\n' "$1" "$2" >>"$left_out"; }

# need PART REASON COMMAND... notes that the part is absent if the command fails.
need() {
	local part=$1 reason=$2
	shift 2
	"$@" && return
	absent="$absent $part"
	reasons+=$part$'\t'$reason$'\n'
}

# as_root never asks for a password.
as_root() { if ((EUID == 0)); then "$@"; else sudo -n "$@"; fi; }

# apt_is_ready updates the lists of packages, once.
apt_is_ready() {
	if [[ -z ${apt_ready:-} ]]; then
		apt_ready=false
		has apt-get && as_root apt-get update -qq && apt_ready=true
	fi
	$apt_ready
}

# find_or_install PROGRAM installs the Debian package of that name, unless the program is there.
find_or_install() {
	has "$1" && return
	apt_is_ready && as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$1" && has "$1"
}

# Debian has promtool only in the package of the Prometheus server, which installing would start.
find_or_unpack_promtool() {
	has promtool && return
	has apt-get || return
	(cd "$tools" && apt-get download -qq prometheus) || { apt_is_ready && (cd "$tools" && apt-get download -qq prometheus); } || return
	dpkg-deb --fsys-tarfile "$tools"/prometheus_*.deb | tar -x -C "$tools" --strip-components=3 ./usr/bin/promtool
	rm "$tools"/prometheus_*.deb
	has promtool
}

docker_answers() { docker info &>/dev/null; }

find_or_install_compose() { docker compose version &>/dev/null || find_or_install docker-compose; }

find_parts() {
	local program cannot="it is not installed, and could not be installed"
	need shared "the reference material (real networks and the referee) is not in ../shared" test -d ../shared
	need history "git does not have the commit of the first release" git cat-file -e 'ded36a3^{commit}'
	need terminal "there is no pseudo-terminal" test -w /dev/ptmx
	for program in redis-server chromium curl jq openssl gcc; do
		need "$program" "$cannot" find_or_install "$program"
	done
	need promtool "$cannot" find_or_unpack_promtool
	need staticcheck "it could not be built" env GOBIN="$tools" go install honnef.co/go/tools/cmd/staticcheck@v0.8.2
	need docker "no Docker engine answers" docker_answers
	is_absent docker || need docker-compose "$cannot" find_or_install_compose
}

report_left_out() {
	local part reason
	if [[ -z $absent ]]; then
		echo "Every part was present, and no check was left out."
		return
	fi
	printf %s "$reasons" | while IFS=$'\t' read -r part reason; do
		printf '\nLeft out for lack of %s: %s.\n' "$part" "$reason"
		awk -F '\t' -v part="$part" '$1 == part { print "  " $2 }' "$left_out" | sort -u
	done
}
