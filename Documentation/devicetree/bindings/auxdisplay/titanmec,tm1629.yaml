# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/titanmec,tm1629.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Titan Micro TM1629 family of three-wire LED and key controllers

maintainers:
  - titan-auxdisplay maintainers <maintainers@titan-auxdisplay.invalid>

description: |
  These chips scan LEDs and keys, and have a strobe, a clock and a data line. Up
  to eight of one kind can share clock and data as one panel.

  GRIDn is grid n-1, and a segment is a bit of the grid's 16-bit word in display
  RAM. Key rows are the chip's K pins, lowest number first, and KSn is key column
  n-1. Chip c, counted from 0, starts at grid 8c and key row 4c.

properties:
  compatible:
    oneOf:
      - enum:
          - titanmec,tm1618
          - titanmec,tm1620
          - titanmec,tm1628
          - titanmec,tm1629
          - titanmec,tm1629a
          - titanmec,tm1629b
          - titanmec,tm1629c
          - titanmec,tm1629d
          - titanmec,tm1638
          - titanmec,tm1668
      - items:
          - enum:
              - fdhisi,fd628
              - princeton,pt6964
              - wxicore,aip1628
          - const: titanmec,tm1628
      - items:
          - const: wxicore,aip1618
          - const: titanmec,tm1618

  stb-gpios:
    description: The strobe of each chip, left to right, flagged GPIO_ACTIVE_LOW.
    minItems: 1
    maxItems: 8

  clk-gpios:
    maxItems: 1

  dio-gpios:
    description: The data line. The chips' output is open drain and needs a pull-up.
    maxItems: 1

  dout-gpios:
    description:
      Data from the chips, where that has its own line. dio-gpios then stays an
      output.
    maxItems: 1

  clock-frequency:
    description: An upper bound for the clock.
    minimum: 1000
    maximum: 1000000
    default: 250000

  titanmec,grids:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The display mode. The default is the one with the most grids that has
      every segment in use.
    minimum: 4
    maximum: 7

  default-brightness:
    maximum: 8

  max-brightness:
    maximum: 8

  linux,keymap: true

  autorepeat: true

  poll-interval:
    minimum: 1
    default: 20

  debounce-delay-ms:
    description: How long a key must keep its new state to be reported.
    default: 10

required:
  - compatible
  - stb-gpios
  - clk-gpios
  - dio-gpios

allOf:
  - $ref: titanmec,panel-common.yaml#
  - $ref: /schemas/input/input.yaml#
  - $ref: /schemas/input/matrix-keymap.yaml#

  - if:
      properties:
        compatible:
          contains:
            pattern: ^titanmec,tm16(29[a-d]?|38)$
    then:
      properties:
        titanmec,grids: false

  - if:
      properties:
        compatible:
          contains:
            const: titanmec,tm1620
    then:
      properties:
        titanmec,grids:
          maximum: 6

  - if:
      properties:
        compatible:
          contains:
            enum:
              - titanmec,tm1620
              - titanmec,tm1629a
    then:
      properties:
        linux,keymap: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/input/input.h>

    display {
        compatible = "titanmec,tm1629";
        stb-gpios = <&gpio 17 GPIO_ACTIVE_LOW>;
        clk-gpios = <&gpio 27 GPIO_ACTIVE_HIGH>;
        dio-gpios = <&gpio 22 GPIO_PULL_UP>;
        titanmec,digit-lines = /bits/ 8 <0 1 2 3 4 5 6 7>;
        titanmec,segment-lines = /bits/ 8 <0 1 2 3 4 5 6 7>;
        linux,keymap = <MATRIX_KEY(0, 0, KEY_MACRO1)>, <MATRIX_KEY(3, 7, KEY_MACRO2)>;
    };

  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/leds/common.h>

    display {
        compatible = "fdhisi,fd628", "titanmec,tm1628";
        label = "front";
        stb-gpios = <&gpio 17 GPIO_ACTIVE_LOW>;
        clk-gpios = <&gpio 27 GPIO_ACTIVE_HIGH>;
        dio-gpios = <&gpio 22 GPIO_PULL_UP>;

        digits {
            #address-cells = <1>;
            #size-cells = <0>;

            digit@0 {
                reg = <0>;
                segments = <1 3>, <1 1>, <1 2>, <1 6>, <1 4>, <1 5>, <1 0>;
                colon = <4 0>;
            };

            digit@1 {
                reg = <1>;
                segments = <0 3>, <0 1>, <0 2>, <0 6>, <0 4>, <0 5>, <0 0>;
                dot = <0 7>;
            };
        };

        leds {
            #address-cells = <2>;
            #size-cells = <0>;

            led@4,1 {
                reg = <4 1>;
                color = <LED_COLOR_ID_GREEN>;
                function = LED_FUNCTION_LAN;
            };
        };
    };
