//! Programs and decks that are kept on files: saved programs, overlays and libraries.

use super::*;

const GREETER: &str = "$ GMAP NLSTOU,NDECK\nSYMDEF HELLO\nHELLO: LDA 42,DL\nSHOW\nMME GEFINI\nEND";

#[test]
fn a_saved_program_goes_into_a_production_library_and_runs_from_it() {
    let save = format!("$ OPTION SAVE/SAVTES,FCB\n{GREETER}\n$ EXECUTE\n$ TAPE H*,X1S");
    let edit = "$ PROGRAM PROD\n$ TAPE TP,X1R\n$ TAPE OT,X2D,,,,PRODUCT\n$ DATA IN,,COPY\n$ PRODUCT SAVTES\n$ ENDCOPY";
    let first = run(&job("A", &format!("{save}\n{edit}")));
    first.ends(&["OK"]).prints("\n*SAVTE ");
    let product = |name| {
        Run::of(Setup {
            reels: first.output.reels.clone(),
            ..setup(&job("B", &format!("$ PRODUCT {name}")))
        })
    };
    assert_eq!(product("SAVTES,FCB").ends(&["OK"]).shown()[0].0, 42);
    product("OTHER").ends(&["M2"]);
}

#[test]
fn a_user_library_is_searched() {
    let assembly = GREETER.replace("NDECK", "DECK");
    let keeper = job(
        "A",
        &format!("$ FILSYS\n>CCREAT LIB\n>FCREAT LIB/SUBS\n{assembly}\n$ PRMFL C*,W,S,LIB/SUBS"),
    );
    let user = job(
        "B",
        &format!(
            "$ LIBRARY LB\n{}",
            execution("SYMREF HELLO\nTRA HELLO", "\n$ PRMFL LB,R,S,LIB/SUBS")
        ),
    );
    assert_eq!(run(&(keeper + &user)).ends(&["OK", "OK"]).shown()[0].0, 42);
}

#[test]
fn source_can_be_read_from_a_file() {
    let source = GREETER.split_once('\n').unwrap().1;
    let cards = format!(
        "$ UTILITY\n$ DATA IN\n{source}\n$ TAPE OT,X1C\n$ FUTIL IN,OT,COPY/1F/\n$ GMAP\n$ TAPE G*,X1D\n$ EXECUTE"
    );
    assert_eq!(run(&job("A", &cards)).ends(&["OK"]).shown()[0].0, 42);
}

#[test]
fn overlays_take_turns_in_the_same_core() {
    let overlay = |name, value| {
        format!(
            "$ GMAP NLSTOU,NDECK\nSYMDEF {name}\n{name}: LDA {value},DL\nEAQ *\nSHOW\nTRA 0,1\nEND"
        )
    };
    let main = "$ GMAP NLSTOU,NDECK\nSYMDEF MAIN\nMAIN: CALL LLINK(ONE)\nCALL FIRST\nCALL LLINK(TWO)\nCALL SECOND\nMME GEFINI
                ONE: BCI 1,LINKA\nTWO: BCI 1,LINKB\nEND";
    let (first, second) = (overlay("FIRST", 1), overlay("SECOND", 2));
    let run = run(&job(
        "A",
        &format!("{main}\n$ LINK LINKA\n{first}\n$ LINK LINKB,LINKA\n{second}\n$ EXECUTE"),
    ));
    let shown = run.ends(&["OK"]).prints("  H* R DISC").shown();
    assert_eq!([shown[0].0, shown[1].0, shown[0].1], [1, 2, shown[1].1]);
}
