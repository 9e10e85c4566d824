//! Each mistake draws one message, at its card and column.

use simrun_map::Severity;

use crate::{messages, punch};

fn deck(program: &str) -> Vec<String> {
    program.split(';').chain(["END"]).flat_map(punch).collect()
}

#[track_caller]
fn check(cards: &[String], severity: Severity, expected: &str) {
    let found = messages(cards, severity);
    let is_expected = matches!(&found[..], [only] if only.starts_with(expected));
    assert!(
        is_expected,
        "{cards:#?}\nwanted {expected}\nfound {found:#?}"
    );
}

#[rustfmt::skip]
const ERRORS: &[(&str, &str)] = &[
    ("X=(1.+2.", "1:9 this left parenthesis is never closed"),
    ("X=1.+", "1:12 expected a constant, a name or '(', but the statement ends"),
    ("X=1.E99", "1:9 this REAL constant is too large"),
    ("I=34359738368", "1:9 this INTEGER constant is too large"),
    ("CALL S(99HAB)", "1:14 the count of this Hollerith constant runs past"),
    ("CALL S('AB)", "1:14 this quoted text is never closed"),
    ("IF(I=1)STOP", "1:11 expected ')', but found '=' (to compare, write .EQ.)"),
    ("IF(X)1,1;1|STOP", "1:12 an arithmetic IF needs three"),
    ("IF(I)STOP", "1:10 expected a LOGICAL value"),
    ("GO TO 1;1|FORMAT(I3)", "1:13 statement 1 is not executable"),
    ("1|FORMAT(F8)", "1:16 F needs its decimal places"),
    ("1|FORMAT(I3,2X", "1:18 the format has no closing parenthesis"),
    ("1|FORMAT(1HA)B)", "1:18 this follows the FORMAT's closing parenthesis"),
    ("FORMAT(I3)", "1:7 a FORMAT needs a statement number"),
    ("1|CONTINUE;DO 1 I=1,2", "2:10 statement 1 must come after its DO"),
    ("DO 1 I=1,2;DO 2 J=1,2;1|CONTINUE;2|CONTINUE", "2:10 statement 2 lies beyond the end"),
    ("DO 1 I=1,2;DO 1 I=1,2;1|CONTINUE", "2:12 an enclosing DO already counts with I"),
    ("DIMENSION A(N)", "1:19 N may be a dimension only if"),
    ("DIMENSION A(200,200)", "1:17 A is too large"),
    ("DIMENSION A(2,2);X=A(1)", "2:9 A needs 2 subscripts, but has 1"),
    ("DIMENSION A(2);X=A(1.)", "2:11 a subscript must be INTEGER"),
    ("DIMENSION A(2,;A(1)=1.;X=A(2);DATA A/2*0./", "1:18 this left parenthesis is never closed"),
    ("COMMON A,B;EQUIVALENCE(A,B)", "2:21 this contradicts"),
    ("DIMENSION B(2);COMMON A;EQUIVALENCE(A,B(2))", "3:21 this would extend a COMMON block"),
    ("COMMON A;DATA A/1./", "2:12 A is in blank COMMON"),
    ("DIMENSION A(2);DATA (A(I),I=1,3)/3*0./", "2:13 this element lies outside the array A"),
    ("F(X)=F(X)+1.", "1:7 F has no DIMENSION, and a function cannot use itself"),
    ("F(X)=X;Y=F(1)", "2:11 F's argument X is REAL, not INTEGER"),
    ("X=1.;Y=X(1)", "2:9 X is a variable; if it is an array"),
    ("COMPLEX C;IF(C.EQ.C)STOP", "2:15 COMPLEX values cannot be compared"),
    ("SUBROUTINE S;CALL S", "2:12 S cannot call itself"),
    ("SUBROUTINE S(*);RETURN 2", "2:14 the heading has 1 alternate return"),
    ("ENTRY E", "1:13 ENTRY belongs in a SUBROUTINE"),
    ("BLOCK DATA;X=1.", "2:7 BLOCK DATA may hold only"),
    ("STOP;SUBROUTINE S", "2:7 this begins a new subprogram"),
    ("READ(5,1)X+1.;1|FORMAT(F5.0)", "1:16 only a variable or an array element"),
    ("CHARACTER NAME*20", "1:21 FORTRAN IV has no character strings"),
];

#[test]
fn errors() {
    for (program, expected) in ERRORS {
        check(&deck(program), Severity::Error, expected);
    }
}

#[test]
fn warnings() {
    for (program, expected) in [
        ("X=1.;Y=X+1", "2:11 mixed mode"),
        (
            "TOTAL=1.;X=TOTAI",
            "2:9 TOTAI is used but is never given a value",
        ),
        (
            "DIMENSION A(2);A(3)=0.",
            "2:9 subscript 3 is outside the array A",
        ),
        (
            "DATA I/1,2/",
            "1:16 there are more constants than variables",
        ),
        ("X=1.E-60", "1:9 this constant is too small"),
    ] {
        check(&deck(program), Severity::Warning, expected);
    }
}

#[test]
fn margins() {
    let long = format!("      X=(1.{:>62}", "+2.)");
    let late_name = format!("{:72}ALPHA", "      X=1.+");
    for (card, expected) in [
        (&late_name[..], "2:73 the statement runs past column 72"),
        ("X=1.", "2:1 the statement starts before column 7"),
        ("     X=1.", "2:6 the statement starts before column 7"),
        ("10 X=1.", "2:4 the statement starts before column 7"),
        (&long, "2:73 the statement runs past column 72"),
    ] {
        let cards = ["      CONTINUE", card, "      END"].map(String::from);
        check(&cards, Severity::Error, expected);
    }
}

#[test]
fn text_lost_at_a_margin_is_listed_with_the_errors() {
    let cut = format!("{:72}+2.", "      X=1.");
    let cards = [&cut, "      Y=(", "      END"].map(String::from);
    let errors = messages(&cards, Severity::Error);
    assert_eq!(errors.len(), 2, "{errors:?}");
    assert!(errors[0].starts_with("1:73 the statement runs past column 72"));
}

#[test]
fn data_straight_after_end_draws_one_message() {
    let cards = ["      STOP", "      END", "123", "  1.5  2.5", "SMITH"].map(String::from);
    check(&cards, Severity::Error, "3:1 this card follows END");
}

#[test]
fn odd_spellings_are_not_mistakes() {
    for program in [
        "DO5I=1.5",
        "DIMENSION FORMAT(2),IF(2);1|FORMAT(1)=2.;IF(1)=2",
        "1|FORMAT(3H)=(,I3)",
        "REAL=1.;IF(1.EQ.2)GOTO=REAL",
        "INTEGER FUNCTION F(X);F=X",
        "CALL S(1H,,1H),2H((,1H')",
    ] {
        assert_eq!(
            messages(&deck(program), Severity::Error),
            [""; 0],
            "{program}"
        );
    }
}

#[test]
fn size_and_depth_are_bounded() {
    let nested = |depth| format!("X={}Y{}", "(".repeat(depth), ")".repeat(depth));
    let calls = |depth| format!("X={}Y{}", "A*F(".repeat(depth), ")".repeat(depth));
    let sum = |terms| format!("X=Y{}", "+Y".repeat(terms));
    for program in [nested(99), calls(70), sum(390)] {
        assert_eq!(messages(&deck(&program), Severity::Error), [""; 0]);
    }
    let doubling = (1..40).map(|n| format!(";F{n}(X)=F{0}(X)+F{0}(X)", n - 1));
    let doubling = format!("F0(X)=X{}", String::from_iter(doubling));
    let loops = String::from_iter((0..60).map(|n| format!("DO 1 I{n}=1,2;"))) + "1|CONTINUE";
    let data = "DATA (((X,I=1,9999),J=1,9999),K=1,9999)/1./".to_owned();
    for program in [nested(3_000), sum(3_000), sum(9_000), doubling, loops, data] {
        assert_ne!(messages(&deck(&program), Severity::Error), [""; 0]);
    }
}
