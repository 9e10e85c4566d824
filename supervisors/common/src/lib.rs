//! The running-system interface, and the records that every supervisor keeps.

mod bare;
mod clock;
mod core_map;
mod date;
mod diagnostic;
pub mod inspect;
mod journal;
mod language;
mod media;
mod setup;
mod stages;
mod system;
mod timeline;

pub use bare::Bare;
pub use clock::{DAY, clock_face, within_day};
pub use core_map::{CoreArea, CoreHistory, Tenancy};
pub use date::{Date, DateError};
pub use diagnostic::{Diagnostic, Severity};
pub use journal::{Job, JobId, Journal, Program, Status};
pub use language::{DataPlace, Language, Source};
pub use media::{Contents, DiskFile, Filing, Media, NewFile, looks_like_text};
pub use setup::{Setup, check_setting};
pub use simrun_glossary::{Entry, Kind};
pub use simrun_machine::{Output, Pause, Progress, SetupError};
pub use stages::Stage;
pub use system::{CARDS_PER_PAGE, Descriptor, Start, System};
pub use timeline::{ResourceKind, Span, Usage};
