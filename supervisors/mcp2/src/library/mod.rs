//! The User Program Library, and the forms that a program takes on its way there.

pub mod auto_load;
pub mod disk;
pub mod filing;
pub mod listing;
pub mod program;
pub mod system_tape;
