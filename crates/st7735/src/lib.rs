//! The ST7735 panel as hardware: SPI bytes in, visible pixels out.
