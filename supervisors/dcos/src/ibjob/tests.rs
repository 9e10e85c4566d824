//! Whole IBJOB runs, with the loaded program run on a bare processor.

use super::library::MEMBERS;

#[test]
fn the_library_assembles_without_a_message() {
    for member in &MEMBERS {
        assert_eq!(member.assemble().messages, []);
    }
}
