//! Instructions, constants, locations and calling sequences.

use simrun_map::object::{Area, Base, Relocation};

use super::{addresses, deck, words};

#[test]
fn decimal_constants_are_ibms() {
    for (constant, expected) in [
        ("-3", "400000000003"),
        ("-0", "400000000000"),
        ("1.5B17", "000001400000"),
        ("1.9B34", "000000000003"),
        ("1E2B17", "000144000000"),
        ("1E2", "207620000000"),
        (".1", "175631463146"),
        (".7", "200546314632"),
        ("1E-38", "002663437347"),
        ("1.7E38", "377777446362"),
        ("1EE0", "201400000000 146000000000"),
        ("0.7EE0", "200546314631 145463146315"),
        ("-1.5EE0", "601600000000 546000000000"),
        ("1.5BB40", "000000000000 014000000000"),
    ] {
        assert_eq!(words(&format!(" DEC {constant}")), expected, "{constant}");
    }
}

#[test]
fn instructions_are_ibms() {
    for (statement, expected) in [
        (" CLA* 5,1", "050060100005"),
        (" TXI 1,2,-1", "177777200001"),
        (" SIL 17", "405500000017"),
        (" VLM 5,1,15", "020417100005"),
        (" CVR 5,1,6", "011406100005"),
        (" WTBB 2", "076600002222"),
        (" REWA 1", "077200001221"),
        (" SWT 2", "076000000162"),
        (" IOCPN* 5,,14", "400016600005"),
        (" MZE* 5,,3", "400063000005"),
        (" TSX 5,4,1", "007401400005"),
        (" ZAC", "475400000000"),
        (" BNT L|L LBOOL 17", "405600000017"),
        (" SIB R|R RBOOL 17+70*3-2", "005500000015"),
    ] {
        assert_eq!(words(statement), expected, "{statement}");
    }
}

#[test]
fn text_and_fields_are_packed_from_the_left() {
    assert_eq!(words(" BCI 2,HELLO WORLD"), "302543434660 664651432460");
    assert_eq!(words(" VFD 6/1,O12/777,H18/ABC"), "010777212223");
    assert_eq!(words(" VFD H18/A,H6/AB,6/-1,O6/-1"), "606021227741");
    assert_eq!(
        words(" VFD 30/0,| ETC O12/1234"),
        "000000000012 340000000000"
    );
}

#[test]
fn equal_literals_share_a_word_after_the_code() {
    assert_eq!(
        addresses(" CLA =8| CLA =O10| CLA =H A,B C,1"),
        [3, 3, 4, 8, 0o26023]
    );
}

#[test]
fn lorg_takes_every_literal_and_litorg_those_so_far() {
    assert_eq!(addresses(" CLA =7| LORG| CLA =9"), [1, 7, 9, 2]);
    assert_eq!(addresses(" CLA =7| LITORG| CLA =9"), [1, 7, 3, 9]);
}

#[test]
fn a_symbol_may_be_used_before_it_is_defined() {
    assert_eq!(
        addresses("A BSS N|B BES N|N EQU M+1|M MAX 1,2| PZE B| PZE *-A"),
        [6, 7]
    );
}

#[test]
fn location_counters_follow_one_another() {
    let program = " USE D|X PZE X| USE|Y PZE Y| BEGIN E,Y+9| USE E|Z PZE Z| USE PREVIOUS| PZE *";
    assert_eq!(addresses(program), [2, 0, 9, 1]);
}

#[test]
fn even_fills_an_odd_location() {
    assert_eq!(
        words(" PZE| EVEN| PZE *"),
        "000000000000 077400000000 000000000002"
    );
}

#[test]
fn a_qualified_name_is_sought_from_the_inside_out() {
    let program = "X PZE Q$X|Y PZE Q$R$X| QUAL Q|X PZE X| PZE $X| QUAL R|X PZE Y| ENDQ R| ENDQ Q";
    assert_eq!(addresses(program), [2, 4, 2, 0, 1]);
}

#[test]
fn operations_can_be_defined() {
    let program = "GET OPSYN CLA|PUT OPD 060100000000|TOP OPVFD O12/20| GET* 1| PUT 2,4| TOP 3";
    assert_eq!(words(program), "050060000001 060100400002 002000000003");
}

#[test]
fn each_field_is_relocated_by_its_own_base() {
    let deck = deck("X PZE OTHER+2,,C|C COMMON 5| PZE -X| ORG 2000| PZE *");
    let negated = Relocation {
        multiplier: -1,
        ..Relocation::address(Base::Deck { anchor: 0 })
    };
    assert_eq!(
        deck.text[0].relocations,
        [
            Relocation::address(Base::Virtual(0)),
            Relocation::decrement(Base::Common)
        ]
    );
    assert_eq!(deck.text[1].relocations, [negated]);
    assert_eq!(
        (deck.text[2].location.area, deck.text[2].relocations.len()),
        (Area::Absolute, 0)
    );
    assert_eq!(
        (deck.length, deck.common_length, deck.absolute),
        (2, 5, 2000..2001)
    );
}

#[test]
fn call_is_ibms() {
    let expected = "007400400000 100001000006 000006000115 000000000010 002000000002 002000000001 \
                    000000000000 632562636060 000000000005";
    assert_eq!(words(" CALL S(=5)1,2'77'"), expected);
}

#[test]
fn save_and_return_are_ibms() {
    let expected = "100000000007 077400200000 077400100000 077400400000 044100000006 002000400001 \
                    000000000000 060400000006 063400400000 063400400016 063400400003 063400100002 \
                    063400200001 002000000001 000000000000 632562636060";
    assert_eq!(words("S SAVE (1,2,4)I| RETURN S"), expected);
}

#[test]
fn a_7090_gets_two_instructions_for_a_double_load() {
    assert_eq!(words(" DLD 8,1"), "050000100010 056000100011");
}
