//! Fire effects for a 160x80 panel, in integers and without a heap.

#![no_std]
