#!/usr/bin/env bash
# A throwaway PostgreSQL cluster on a spare loopback port: start|stop|restart FOLDER. `start` prints its URL,
# and `restart` also brings back a stopped one.
set -euo pipefail
action=$1
folder=$2
bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)

# PostgreSQL refuses to run as root.
run() { if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi; }

case $action in
  start)
    [ "$(id -u)" != 0 ] || chown postgres "$folder"
    port=$(node -e "const s = require('net').createServer().listen(0, '127.0.0.1', () => { console.log(String(s.address().port)); s.close(); })")
    run "$bin/initdb" -D "$folder/data" -U postgres -A trust -E UTF8 --no-sync >/dev/null
    run "$bin/pg_ctl" -D "$folder/data" -l "$folder/log" -w -o "-p $port -h 127.0.0.1 -k $folder -c max_connections=200 -c timezone=Asia/Kolkata" start >/dev/null
    echo "postgresql://postgres@127.0.0.1:$port/postgres"
    ;;
  restart) run "$bin/pg_ctl" -D "$folder/data" -l "$folder/log" -w -m fast restart >/dev/null ;;
  stop) [ ! -f "$folder/data/postmaster.pid" ] || run "$bin/pg_ctl" -D "$folder/data" -w -m immediate stop >/dev/null ;;
esac
