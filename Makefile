# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build

all: modules overlays

# ARCH and CROSS_COMPILE reach the kernel's make from the command line or the environment.
modules:
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

overlays:
	$(MAKE) -C dts

clean:
	$(MAKE) -C dts clean
	if [ -d $(KDIR) ]; then $(MAKE) -C $(KDIR) M=$(CURDIR) clean; fi

# These run in QEMU, never on this machine's kernel, and install what they need.
demo:
	tools/demo/demo.sh
test:
	tools/tests/run.sh debug
soak:
	tools/tests/run.sh debug --soak
coverage:
	tools/tests/run.sh debug --coverage
test-kernels:
	tools/tests/kernels.sh
bench:
	tools/bench/bench.sh
lint:
	tools/tests/lint.sh

.PHONY: all modules overlays clean demo test soak coverage test-kernels bench lint
