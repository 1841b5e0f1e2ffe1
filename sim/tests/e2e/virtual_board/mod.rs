//! Commands that run or write the firmware image.
