#!/bin/sh
# sshd.sh FOLDER PORT CLOSED_PORT GREETING becomes an OpenSSH server on loopback, with throwaway keys and a banner.
# FOLDER/bin/ssh reaches it as any host, except that `closed` is a port that refuses and `bare` has only busybox.
# `locked` has nologin for a shell. FOLDER/ssh-config is there for a test to include in its own.
# A session finds the name by which it was reached in $FAR_HOST.
set -eu
folder=$1 port=$2 closed_port=$3 greeting=$4
mkdir -p "$folder/bin" "$folder/bare" "$folder/home"
cd "$folder"
ssh-keygen -q -t ed25519 -N '' -f host-key
ssh-keygen -q -t ed25519 -N '' -f user-key
echo "far $(cat host-key.pub)" >known-hosts
echo 'Authorized use only' >banner
printf %s "$greeting" >greeting
if command -v busybox >/dev/null; then busybox --install -s bare; fi

cat >login <<END
[ "\$FAR_HOST" != locked ] || { echo 'This account is currently not available.'; exit 1; }
cat '$folder/greeting'
[ "\$FAR_HOST" != bare ] || PATH='$folder/bare'
cd
exec sh -c "\$SSH_ORIGINAL_COMMAND"
END

cat >sshd-config <<END
ListenAddress 127.0.0.1:$port
HostKey $folder/host-key
AuthorizedKeysFile $folder/user-key.pub
AuthenticationMethods publickey
PidFile none
StrictModes no
UsePAM no
PermitUserRC no
MaxStartups 100
MaxSessions 3
Banner $folder/banner
AcceptEnv FAR_HOST
SetEnv HOME=$folder/home
ForceCommand exec sh $folder/login
END

{
  for host in one two bare locked; do printf 'Host %s\n  SetEnv FAR_HOST=%s\n' "$host" "$host"; done
  cat <<END
Host closed
  Port $closed_port
Host *
  HostName 127.0.0.1
  Port $port
  HostKeyAlias far
  UserKnownHostsFile $folder/known-hosts
  IdentityFile $folder/user-key
  IdentitiesOnly yes
  IdentityAgent none
  BatchMode yes
  KexAlgorithms curve25519-sha256
END
} >ssh-config

printf '#!/bin/sh\nexec %s -F %s "$@"\n' "$(command -v ssh)" "$folder/ssh-config" >bin/ssh
chmod +x bin/ssh

# Debian's service makes this folder, and only root's sshd asks for it.
[ "$(id -u)" != 0 ] || mkdir -p /run/sshd
exec "$(PATH=$PATH:/usr/sbin command -v sshd)" -D -e -f "$folder/sshd-config"
