//! Runs card decks on batch systems of the 1960s.
//!
//! A [`Batch`] of decks runs in memory, on a fresh system, and gives a [`Report`]. The same batch
//! gives the same report on any host. These two types and [`Error`] are the whole API.
//!
//! ```
//! let deck = "\
//! ?COMPILE SUM/TEST WITH ALGOL
//! ?DATA CARD
//! BEGIN FILE OUT LINE 4 (2, 15); FORMAT F (\"SUM =\", I4);
//! WRITE(LINE, F, 19 + 23) END.
//! ?END
//! ";
//! let report = simrun::Batch::new("b5500").deck("sum.cards", deck).run()?;
//! assert_eq!(report.exit_code(), 0);
//! assert!(report.printer().contains("SUM =  42"));
//! # Ok::<(), simrun::Error>(())
//! ```

#![warn(missing_docs)]

mod activity;
mod batch;
#[doc(hidden)]
pub mod command;
mod compare;
mod debug;
mod error;
mod examples;
mod exercises;
mod explain;
#[cfg(fuzzing)]
pub mod fuzzing;
mod grade;
mod html;
mod interactive;
mod interrupt;
mod job_file;
mod lab;
mod load;
mod machines;
mod media;
mod meter;
mod operator;
mod options;
mod pdf;
mod report;
mod save;
mod session;
mod stations;
mod table;
mod telnet;
mod terminal;
mod toml_file;
mod wrap;

pub use batch::Batch;
pub use error::Error;
pub use report::Report;
