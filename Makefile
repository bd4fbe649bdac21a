# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build

all: modules overlays

# ARCH and CROSS_COMPILE reach the kernel's make from the command line or the environment.
modules:
	@[ -e $(KDIR)/Makefile ] || { echo "There are no kernel headers in $(KDIR)." \
		"Set KDIR, or let sudo make install get them." >&2; exit 1; }
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

overlays:
	$(MAKE) -C dts

clean:
	$(MAKE) -C dts clean
	$(MAKE) -C tools/titanctl clean
	rm -f titan-auxdisplay_*.deb
	if [ -d $(KDIR) ]; then $(MAKE) -C $(KDIR) M=$(CURDIR) clean; fi

# These take DESTDIR, and install takes PREFIX.
install uninstall:
	@tools/install/install.sh $@

# A line must not start with "load ", which is a directive of make.
load: modules
unload load:
	@tools/install/load.sh $@

deb:
	@tools/install/deb.sh

# These run in QEMU, never on this machine's kernel, and install what they need.
demo:
	tools/demo/demo.sh
test:
	tools/tests/run.sh plain; first=$$?; tools/tests/run.sh debug && exit $$first
soak:
	tools/tests/run.sh debug --soak
coverage:
	tools/tests/run.sh debug --coverage
test-kernels:
	tools/tests/kernels.sh
test-delays:
	tools/tests/delays/check-delays.sh
test-install:
	tools/tests/install/debian/run.sh
bench:
	tools/tests/bench/bench.sh
lint:
	tools/tests/lint/lint.sh

.PHONY: all modules overlays clean install uninstall load unload deb
.PHONY: demo test soak coverage test-kernels test-delays test-install bench lint
