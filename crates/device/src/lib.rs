//! The board's whole program, written against hardware traits.

#![no_std]
