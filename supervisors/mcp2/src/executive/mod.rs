//! The automatic functions (section 2), which only the Executive calls.
//!
//! | Module | Functions |
//! |---|---|
//! | `boot` | DSCL, LTSC |
//! | `calls` | IFCC, FCDF, FC1F, FC2F, FC3F, EOJF |
//! | `serial` | the entries of DKEX and TPEX |
//! | `load`, `admission` | MEMC, I/OC, REJC |
//! | `dates` | DCKF, NDAF, ADAF |
//! | `mix`, `entries`, `controller` | M/PC, SEOF, EOPG |
//! | `files` | IOFD, SPFD, OPNF, CLSF |
//! | `overlay` | ROLD |
//! | `roll_out` | SAVD, SAVE, FECH, GETS |

pub mod admission;
pub mod boot;
pub mod calls;
mod controller;
pub mod dates;
mod entries;
mod files;
pub mod load;
pub mod mix;
pub mod overlay;
pub mod roll_out;
pub mod serial;
