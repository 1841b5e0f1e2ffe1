//! A virtual D1 mini: the LX106 core and the ESP8266's peripherals.
