# shellcheck shell=bash
# Lets docs/guides/run-a-market.md run on one machine, without changing that machine. The package is unpacked in
# ./installed. FIRST is the primary's folder, SECOND the standby's address, and PROGRAMS holds PostgreSQL's programs.
set -o pipefail
root=$PWD/installed
unit=$root/usr/lib/systemd/system/tuos.service
mkdir service
cd service || exit
export HOME=$PWD PATH=$PATH:$PROGRAMS CURL_CA_BUNDLE=$PWD/site.crt no_proxy=127.0.0.1
ln -s "$PROGRAMS"/{psql,pg_*} "$root/usr/bin"
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=site \
  -addext subjectAltName=IP:127.0.0.1 -keyout site.key -out site.crt

as_postgres() {
  local other=()
  ((EUID != 0)) || other=(runuser -u nobody --)
  (cd "$FIRST" && PATH=$PROGRAMS:$PATH "${other[@]}" "$@")
}
as_postgres mkdir -p second/main

sudo() {
  if [[ $1 == -u ]]; then as_postgres "${@:3}"; else "$@"; fi
}

apt() { :; }

# There is no group tuos here.
install() { command install "${@/#--group=tuos/--group=$(id -g)}"; }

setting() { sed -n "s/^$1=//p" "$unit"; }

systemctl() {
  case $* in
    'stop postgresql') ;;
    'start postgresql')
      as_postgres pg_ctl start -D second/main -l second/log -o "-h ${SECOND%:*} -p ${SECOND#*:} -k ''"
      ;;
    'enable --now tuos')
      local variables command
      mapfile -t variables < <(grep '^[A-Z]' "$root$(setting EnvironmentFile)")
      read -ra command <<<"$(setting ExecStart)"
      env -i "${variables[@]}" "$root${command[0]}" "${command[@]:1}" >journal 2>&1 &
      export MAINPID=$!
      ;;
    'reload tuos')
      sh -c "$(setting ExecReload)"
      until grep -q '^tls: ' journal; do kill -0 "$MAINPID" && sleep 0.05 || return; done
      ;;
    *) return 1 ;;
  esac
}

stop_all() {
  local status=$?
  [[ -z ${MAINPID:-} ]] || { kill "$MAINPID" && wait "$MAINPID"; } || status=1
  as_postgres pg_ctl stop -D second/main -m immediate || status=1
  cat journal >&2
  exit "$status"
}
trap stop_all EXIT
