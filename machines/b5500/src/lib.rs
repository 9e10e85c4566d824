//! The Burroughs B5500: processor, memory and I/O channels.
