//! The running-system interface and the records that every supervisor keeps.
