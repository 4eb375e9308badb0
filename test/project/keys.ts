/** Shell text that makes a throwaway key ring with the trusted key $KEY, and helpers for projects. */
export const KEY_RING = `
export GNUPGHOME=$(mktemp -d /tmp/fnsh-gpg.XXXXXX)
trap 'gpgconf --kill all; rm -rf "$GNUPGHOME"' EXIT
g() { gpg --batch --yes --quiet --passphrase '' "$@" 2>/dev/null; }
key() { local name=$1 expiry=$2; shift 2; g "$@" --quick-gen-key "$name" ed25519 sign "$expiry"; g --with-colons -k "=$name" | awk -F: '/^fpr/ { print $10; exit }'; }
project() { mkdir -p -- "$1"; printf '%s\\n' "$2" >"$1/.fnsh.sh"; fnsh sign -- "$1"; }
KEY=$(key first never); fnsh trust "$KEY"
`;
