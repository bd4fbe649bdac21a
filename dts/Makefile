# SPDX-License-Identifier: GPL-2.0-only

DTC ?= dtc
OVERLAYS := $(patsubst %.dts,%.dtbo,$(wildcard *.dts))

# dtc takes dormant fragments for devices, and the parameter "label" for a label.
DTC_FLAGS := -@ -Wno-unit_address_vs_reg -Wno-label_is_string

# Room for the LEDs of further boards: the Pi's dtoverlay command adds only 4 KiB.
tm1638-led-key.dtbo tm1638-lkm.dtbo: DTC_FLAGS += -p 16384

all: $(OVERLAYS)

%.dtbo: %.dts $(wildcard *.dtsi *.h) Makefile
	source=$$(cpp -nostdinc -undef -x assembler-with-cpp $<) && \
		printf '%s\n' "$$source" | $(DTC) $(DTC_FLAGS) -I dts -O dtb -o $@

clean:
	rm -f *.dtbo

.PHONY: all clean
.DELETE_ON_ERROR:
