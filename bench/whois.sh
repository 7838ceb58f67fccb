#!/bin/sh
# Signed and verified Whois round trips, by gpg and curl. Arguments: the URL, its CA, the registrar's id, the request
# and how many times to send it. It works in the current folder, with the keys in GNUPGHOME.
set -eu
printf %s "$4" >request.xml
for _ in $(seq "$5"); do
  gpg --batch --yes --quiet --armor --detach-sign --output request.asc request.xml
  reply=$(curl --silent --fail --noproxy '*' --cacert "$2" --data "n=$3" --data-urlencode r@request.xml \
    --data-urlencode s@request.asc "$1" | sed 's/+/ /g; s/%/\\x/g')
  document=${reply%%&s=*}
  env printf %b "${document#r=}" >reply.xml
  env printf %b "${reply##*&s=}" >reply.asc
  gpg --batch --quiet --trust-model always --verify reply.asc reply.xml 2>/dev/null
done
grep -q 'Status="Active"' reply.xml
