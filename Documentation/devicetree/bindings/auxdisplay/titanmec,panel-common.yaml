# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/titanmec,panel-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Panels driven by Titan Micro LED controllers

maintainers:
  - titan-auxdisplay maintainers <maintainers@titan-auxdisplay.invalid>

description: |
  A panel is one or more chips of one kind and the LEDs wired to them. Every LED
  has the coordinates <grid segment>, which each chip's binding defines.

  The characters are described in at most one of three ways: as regular digits
  (titanmec,digit-lines), one by one (digits), or as a pixel matrix
  (titanmec,matrix-size).

properties:
  label:
    description:
      The panel's name, of 1 to 31 bytes. The default is the node's name without
      its unit address.
    pattern: ^[^/.][^/]{0,30}$

  linux,default-trigger:
    $ref: /schemas/types.yaml#/definitions/string
    description: The LED trigger that switches the whole panel, as for a single LED.

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The level at start. 0 is off; the default is max-brightness.

  max-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The highest level that may be used.
    minimum: 1

  retain-state-shutdown:
    type: boolean
    description: Leave the panel lit when the system shuts down.

  vdd-supply:
    description: The supply of the chips.

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: How the panel is mounted, in degrees. Only a matrix takes 90 and 270.
    enum: [0, 90, 180, 270]
    default: 0

  titanmec,boot-message:
    $ref: /schemas/types.yaml#/definitions/string
    description: The text shown at start.
    pattern: ^[\s\S]{0,4000}$

  titanmec,scroll-pause-ms:
    description:
      How long a scrolling text pauses at its start and at its end. With 0 it
      wraps around instead.
    default: 0

  titanmec,digit-lines:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    description:
      The grid of each digit of one chip, left to right. Every further chip is
      wired the same.
    minItems: 1
    maxItems: 32
    uniqueItems: true
    items:
      maximum: 31

  titanmec,segment-lines:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    description:
      The segment of a, b, c, d, e, f and g, or of a, b, c, d, e, f, g1, g2, h,
      i, j, k, l and m, and then that of the dot if there is one. 0xff is a bar
      that the digits lack.
    oneOf:
      - minItems: 7
        maxItems: 8
        items:
          maximum: 0xff
      - minItems: 14
        maxItems: 15
        items:
          maximum: 0xff

  titanmec,colon-leds:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    description:
      The grid and segment of each of the one or two LEDs of the colon between
      the two middle digits. They may also be dots. <0xff 0xff> is no LED.
    oneOf:
      - minItems: 2
        maxItems: 2
        items:
          maximum: 0xff
      - minItems: 4
        maxItems: 4
        items:
          maximum: 0xff

  titanmec,colon-is-point:
    type: boolean
    description:
      The digits have a colon and no dots, even if dots are listed. The colon
      shows a decimal point whenever the text fits that way.

  titanmec,common-anode:
    type: boolean
    description:
      titanmec,digit-lines are segments and titanmec,segment-lines are grids.

  titanmec,matrix-size:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      The pixels of one chip; chips are tiled left to right. x is the segment
      and y the grid.
    items:
      - description: width
        minimum: 1
        maximum: 32
      - description: height
        minimum: 1
        maximum: 32

  titanmec,swap-xy:
    type: boolean
    description: x is the grid and y the segment.

  titanmec,flip-x:
    type: boolean
    description: Mirror each chip's pixels left to right.

  titanmec,flip-y:
    type: boolean
    description: Mirror each chip's pixels top to bottom.

  titanmec,block-rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      How each block of 8 x 8 pixels is mounted, in degrees, counted as for
      rotation. Unless it is 0, titanmec,matrix-size must be whole blocks.
    enum: [0, 90, 180, 270]
    default: 0

  titanmec,no-framebuffer:
    type: boolean
    description:
      The matrix is no screen, and must not be offered as one to a console or a
      display server.

  digits:
    type: object
    description: Digits with any wiring.
    additionalProperties: false

    properties:
      '#address-cells':
        const: 1

      '#size-cells':
        const: 0

    patternProperties:
      '^digit@[0-9a-f]+$':
        type: object
        additionalProperties: false

        properties:
          reg:
            description: The digit's position; 0 is leftmost.
            items:
              - maximum: 127

          segments:
            $ref: /schemas/types.yaml#/definitions/uint32-matrix
            description:
              The coordinates of 7 or 14 segments, in the order of
              titanmec,segment-lines. <0xff 0xff> is a bar that the digit lacks.
            minItems: 7
            maxItems: 14
            oneOf:
              - minItems: 7
                maxItems: 7
              - minItems: 14
                maxItems: 14
            items:
              items:
                - description: grid
                - description: segment

          dot:
            $ref: /schemas/types.yaml#/definitions/uint32-array
            description: The decimal point.
            items:
              - description: grid
              - description: segment

          colon:
            $ref: /schemas/types.yaml#/definitions/uint32-matrix
            description:
              The one or two LEDs of the colon after this digit. They may also
              be dots.
            minItems: 1
            maxItems: 2
            items:
              items:
                - description: grid
                - description: segment

        required:
          - reg
          - segments

    required:
      - '#address-cells'
      - '#size-cells'

  leds:
    type: object
    description:
      Single LEDs and icons. If the digits have no colon, the LED whose function
      is "colon" is the one between the two middle digits.
    additionalProperties: false

    properties:
      '#address-cells':
        const: 2

      '#size-cells':
        const: 0

    patternProperties:
      '^led@[0-9a-f]+,[0-9a-f]+$':
        type: object
        $ref: /schemas/leds/common.yaml#
        unevaluatedProperties: false

        properties:
          reg:
            description: The grid and the segment of one LED, or of two that light together.
            minItems: 1
            maxItems: 2

          max-brightness:
            const: 1

        required:
          - reg

    required:
      - '#address-cells'
      - '#size-cells'

dependencies:
  titanmec,digit-lines: ['titanmec,segment-lines']
  titanmec,segment-lines: ['titanmec,digit-lines']
  titanmec,common-anode: ['titanmec,digit-lines']
  titanmec,swap-xy: ['titanmec,matrix-size']
  titanmec,flip-x: ['titanmec,matrix-size']
  titanmec,flip-y: ['titanmec,matrix-size']
  titanmec,block-rotation: ['titanmec,matrix-size']

allOf:
  - if:
      required:
        - titanmec,matrix-size
    then:
      properties:
        titanmec,digit-lines: false
        titanmec,colon-leds: false
        titanmec,colon-is-point: false
        digits: false
    else:
      properties:
        rotation:
          enum: [0, 180]

  - if:
      required:
        - digits
    then:
      properties:
        titanmec,digit-lines: false

  - if:
      not:
        anyOf:
          - required: ['titanmec,digit-lines']
          - required: ['titanmec,matrix-size']
          - required: [digits]
    then:
      properties:
        titanmec,boot-message: false
        titanmec,scroll-pause-ms: false
        titanmec,colon-leds: false
        titanmec,colon-is-point: false

additionalProperties: true
