//! DCMCP, the Burroughs B5500's Master Control Program.
