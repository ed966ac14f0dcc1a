: 'Real V7 wrote the tapes in this folder, from the files that this script makes. To write them again:'
: 'v7refer fs mkfs d --drive rk05'
: 'v7refer simh -n rp06.dsk --disk d -i make.sh --save-tape kinds.tap --save-tape volumes.tap --save-tape tp.tap --save-tape tp-s.tap -- sh make.sh >v7.txt'
: 'gzip -9nf *.tap; rm d'

: 'tp would copy this bootstrap to its tapes, which must hold no program of V7.'
rm /usr/mdec/mboot

cat >holes.c <<'END'
main(argc, argv) char **argv; {
	long atol();
	int fd;
	fd = creat(argv[1], 0644);
	for (argv += 2; *argv; argv++) {
		lseek(fd, atol(*argv), 0);
		write(fd, "here", 4);
	}
	exit(0);
}
END
cc -o /bin/holes holes.c

date 7906011200 >/dev/null
/etc/mkfs /dev/rdisk1 600 >/dev/null
mkdir /m
/etc/mount /dev/disk1 /m
cd /m
mkdir papers papers/old private void holes
echo '%A M. E. Lesk' >papers/refs
ln papers/refs papers/old/fourteen-chars
echo 'echo ran' >run
echo gone >gone
echo secret >private/key
>empty
echo | awk '{ for (i = 1; i <= 15000; i++) print i }' >count
holes holes/direct 0 3000
holes holes/single 0 20000
holes holes/double 0 6000 300000
holes holes/triple 0 8500000
/etc/mknod tty c 17 3
chmod 4751 run
chmod 700 private
chown dmr run
cd /
/etc/umount /dev/disk1

: 'kinds.tap: text, a full dump, a tar archive, an incremental dump, an ar archive, a file system.'
echo 'A tape of several kinds' | dd of=/dev/nrmt0 bs=512 conv=sync 2>/dev/null
date 7906021200 >/dev/null
>/etc/ddate
dump 0uf /dev/nrmt0 /dev/rdisk1 >/dev/null
: 'volumes.tap: the same dump on tapes one foot long, each a file of this one.'
dump 0sf 1 /dev/nrmt1 /dev/rdisk1 >/dev/null </dev/null

/etc/mount /dev/disk1 /m
cd /m
sum `find . -type f -print`
tar cbf 20 /dev/nrmt0 run
tp rm2 papers run empty count private >/dev/null
tp rms3 papers run empty private >/dev/null
date 7906031200 >/dev/null
echo '%T Refer' >>papers/refs
echo new >papers/new
rm gone
ar q /tmp/lib.a run
cd /
/etc/umount /dev/disk1
dump 1f /dev/nrmt0 /dev/rdisk1 >/dev/null
dd if=/tmp/lib.a of=/dev/nrmt0 bs=512 conv=sync 2>/dev/null
/etc/mkfs /dev/rdisk1 40 >/dev/null
dd if=/dev/rdisk1 of=/dev/rmt0 bs=20b count=2 2>/dev/null
