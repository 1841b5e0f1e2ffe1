name: Doctor's report
description: What `brazier doctor` says of your board. A report is welcome even if all is well.
title: "Doctor's report: "
body:
  - type: textarea
    id: report
    attributes:
      label: The report
      description: >-
        Run `brazier doctor` and paste all that it prints. In the window or the page, press
        Check my board, and then Copy the report. It holds the chip's id, which you may remove.
      render: text
    validations:
      required: true
  - type: dropdown
    id: picture
    attributes:
      label: What the panel shows
      options:
        - Fire, as in the window
        - Fire, but with wrong colours, edges or stray pixels
        - Nothing, plain white or noise
        - The board is not flashed yet
    validations:
      required: true
  - type: input
    id: parts
    attributes:
      label: The board and the module
      description: What is printed on them, or where you bought them.
  - type: textarea
    id: more
    attributes:
      label: Anything else
      description: How long the wires are, a photo, or the frame rate that `brazier status` gives.
