#!/bin/sh
# Makes the key stores in this folder again, with OpenSSL 3, Java's keytool and faketime.
# The keys are throw-away, and everything lasts from 2020 for 100 years. The password is "changeit".
set -eu
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

ec="-newkey ec -pkeyopt ec_paramgen_curve:P-256"
new="faketime 2020-01-01 openssl req -x509 -nodes -days 36500"
$new -newkey rsa:2048 -utf8 -subj "/C=CH/O=Zürich, Test/CN=Test RSA Root" -keyout root.key -out root.pem
$new $ec -subj "/CN=Test EC Issuer" -CA root.pem -CAkey root.key -keyout issuer.key -out issuer.pem
$new $ec -subj "/CN=console.example" -CA issuer.pem -CAkey issuer.key -keyout leaf.key -out leaf.pem \
  -addext basicConstraints=CA:FALSE -addext subjectAltName=DNS:console.example,IP:192.0.2.7
$new -newkey ec -pkeyopt ec_paramgen_curve:P-192 -sha1 -subj "/CN=Test Weak Root" -keyout weak.key -out weak.pem
$new -newkey ec -pkeyopt ec_paramgen_curve:secp256k1 -subj /CN=odd -keyout - >odd-curve.pem
cat leaf.pem issuer.pem root.pem >chain.pem

openssl crl2pkcs7 -nocrl -certfile chain.pem -outform DER -out openssl.p7b
export="openssl pkcs12 -export -inkey leaf.key -in chain.pem"
$export -passout pass:changeit -out openssl.p12
$export -passout pass:changeit -legacy -out openssl-legacy.p12
$export -passout pass:pässwörd -out openssl-umlaut.p12
$export -passout pass: -out openssl-open.p12

for type in jks p12; do
  store="-keystore keytool.$type -storepass changeit -storetype $(echo $type | sed s/p12/pkcs12/)"
  keytool -importkeystore -srckeystore openssl.p12 -srcstorepass changeit \
    $(echo "$store" | sed 's/-keystore/-destkeystore/; s/-store/-deststore/g')
  keytool -importcert -noprompt -alias weak -file weak.pem $store
done

cp chain.pem odd-curve.pem weak.pem openssl*.p* keytool.* "$here"
