# SPDX-License-Identifier: GPL-2.0-only

obj-$(CONFIG_TITAN_CORE) += titan-core.o
titan-core-y := titan-content.o titan-describe.o titan-font.o titan-hex.o titan-keys.o \
		titan-leds.o titan-output.o titan-panel.o titan-props.o titan-render.o \
		titan-sysfs.o titan-text.o titan-update.o titan-wiring.o
titan-core-$(CONFIG_FB_DEFERRED_IO) += titan-fb.o

obj-$(CONFIG_TM1629) += tm1629.o
tm1629-y := tm1629-bus.o tm1629-chips.o tm1629-commands.o tm1629-main.o

obj-$(CONFIG_TM1680) += tm1680.o
