//! Every error has its card and column, and none stops the rest from being found.

use simrun_map::Severity;

use super::{assemble, assemble_cards};

/// Card and column of each message that is worse than a warning.
fn errors(program: &str) -> Vec<(usize, usize)> {
    let assembly = assemble(program);
    let errors = assembly
        .messages
        .iter()
        .filter(|message| message.severity > Severity::Warning);
    errors
        .map(|message| (message.problem.place.card + 1, message.problem.place.column))
        .collect()
}

#[test]
fn one_assembly_reports_them_all() {
    let program = "A CLA 1+|A FOO| OCT 7,18| DEC 1E99| CLA TOOLONGER| BSS A| CLA 0,A| ENTRY B";
    assert_eq!(
        errors(program),
        [
            (1, 18),
            (2, 1),
            (2, 8),
            (3, 19),
            (4, 16),
            (5, 16),
            (6, 16),
            (7, 18),
            (8, 16)
        ]
    );
    assert!(assemble(program).deck.is_none());
}

#[test]
fn an_error_in_an_argument_or_a_continuation_points_where_it_was_punched() {
    assert_eq!(errors("M MACRO A,B| OCT B| ENDM| M 1,79"), [(4, 19)]);
    assert_eq!(errors(" DEC 1,| ETC 2X"), [(2, 17)]);
}

#[test]
fn a_condition_cannot_be_left_hanging() {
    assert_eq!(errors(" IFT 1=1,OR| PZE"), [(2, 8)]);
}

#[test]
fn a_circular_definition_is_reported_once() {
    assert_eq!(errors("A EQU B|B EQU A| PZE A").len(), 1);
    assert_eq!(errors(" BSS B-A|A PZE|B PZE").len(), 1);
}

#[test]
fn runaway_generation_ends() {
    for program in [
        "M MACRO| M| M| ENDM| M",
        "M MACRO A| M A'A| ENDM| M X",
        " DUP 3,30000| DUP 2,30000| DUP 1,30000| NULL",
        " DUP 2,30000| BCI 100,X| ORG 0",
        " BSS 30000| BSS 30000",
        " DUP 1,20000| DEC 1,2",
        "M MACRO",
    ] {
        assert!(!errors(program).is_empty(), "{program}");
    }
}

#[test]
fn a_long_chain_of_definitions_needs_no_deep_stack() {
    let links: String = (0..20_000)
        .map(|link| format!("A{link} EQU A{}+1|", link + 1))
        .collect();
    assert_eq!(
        super::addresses(&format!("{links}A20000 EQU 0| PZE A0")),
        [20_000]
    );
}

#[test]
fn an_operation_in_the_name_field_is_explained() {
    let (assembly, listing) = assemble_cards(&["  CLA X".to_owned(), "       END".to_owned()]);
    assert!(
        assembly.messages[0]
            .problem
            .message
            .contains("belongs in column 8")
    );
    assert!(
        listing
            .iter()
            .any(|line| line.contains("1* ") && line.contains("CLA X"))
    );
}

#[test]
fn a_missing_operand_only_warns() {
    let assembly = assemble(" TSX 5");
    assert_eq!(assembly.messages[0].severity, Severity::Warning);
    assert!(assembly.deck.is_some());
}
