//! Problems from *7030 Data Processing System Programming Examples*, C22-6578.

use crate::support::Program;

#[test]
fn problem_1_3_cyclic_permutation() {
    let methods = [
        "TI,3,DOG,17.0; TI,6,DOG+3.0,DOG; TI,3,17.0,DOG+6.0",
        "SWAPI,3,DOG,DOG+6.0; SWAPI,3,DOG,DOG+3.0",
        "SWAPI,6,DOG,DOG+3.0",
    ];
    for method in methods {
        let program = Program::run(&format!(
            "{method} \n BEW,$; CNOP \n DOG: DD(BU),1,2,3,4,5,6,7,8,9"
        ));
        assert_eq!(program.fields("DOG", 64, 9), [4, 5, 6, 7, 8, 9, 1, 2, 3]);
    }
}

#[test]
fn problem_1_5_chained_indexing_ends_on_a_flag() {
    let program = Program::run(
        "LX,$2,LINK1; Z,0($2); CBR+,$2,$-0.32; BZXF,$-1.0; BEW,$
        LINK1: XW,DOG,2,LINK2
        LINK2: XW,DOG+3.,1,LINK3
        LINK3: XW,DOG+5.,1,$,4
        DOG: DD(BU),1,2,3,4,5,6,7",
    );
    assert_eq!(program.fields("DOG", 64, 7), [0, 0, 3, 0, 5, 0, 7]);
}

#[test]
fn problem_1_6_subtracting_value_fields() {
    let program =
        Program::run("LVI,$1,30.; LVI,$14,12.; BBN,17.24,NEXT \n NEXT: LVS,$14,$1,$14; BEW,$");
    assert_eq!(program.index(14).value(), -18 * 64);
}

#[test]
fn problem_2_1_cyclic_shift() {
    let program = Program::run(
        "L(BU,64-7),DOG+.7,7; +(BU,7),DOG; ST(BU,64),DOG; BEW,$
        DOG: (16)DD(BU),0FEDCBA9876543210",
    );
    assert_eq!(
        program.field("DOG", 64),
        0xFEDC_BA98_7654_3210_u64.rotate_left(7)
    );
}

#[test]
fn problem_2_2_length_of_a_file_by_a_connective() {
    let program = Program::run(
        "LVE,$1,VF1; LI(BU,7),(2)1111111
        CONT: CT0110(V+I)(BU,7),0.07($1)
        BRZ,$+1.0; B,CONT; V+,$1,VF1; BEW,$
        VF1: SIC,INFO
        INFO: DD(BU,7),5,126,0,63,127,9",
    );
    assert_eq!(program.index(1).value(), 35);
}

#[test]
fn problem_2_3_deleting_every_fifth_bit() {
    let methods = [
        "LV,$2,FROM; LX,$3,TO \n LOAD: L(B,5,1)(V+I),0.05($2); ST(BU,4)(V+IC),0.04($3) \n BZXCZ,LOAD",
        "L(DU,59,5),FIELD; ST(BU,48),FIEL",
        "LX,$1,TO; LVI,$2,56; L(BU,60),FIELD \n STORE: ST(BU,4)(V+I),0.04($1),0($2); V-I,$2,5; BZXVLZ,STORE",
        "C0011(BU,60,5),FIELD; CM0101(BU,48,4),FIEL,1",
    ];
    for method in methods {
        let program = Program::run(&format!(
            "{method}
            BEW,$
            FROM: VF,FIELD
            TO: XW,FIEL,12,$
            FIELD: DD(BU,5),19,16,15,12,11,8,7,4,3,0,19,2
            FIEL: DR(BU,48),1"
        ));
        assert_eq!(program.field("FIEL", 48), 0x9876_5432_1091, "{method}");
    }
}

/// The comment to method 4.
#[test]
fn problem_2_3_a_decimal_load_carries_out_of_a_bad_digit() {
    assert_eq!(Program::run("LI(DU,4),(2)1111; BEW,$").word(9), 0b0001_0101);
}

#[test]
fn problem_2_4_bit_reversal() {
    let program = Program::run(
        "LX,$1,XW1; LX,$2,XW2
        LO: LF(BU,1)(V+I),0.1($1),0($2)
        CBH,$2,LO; ST(BU,64),DROW; BEW,$
        XW1: XW,WORD,0,$
        XW2: XW,0,64,$
        WORD: DD(BU),1234567890123456789
        DROW: DR(BU),1",
    );
    assert_eq!(
        program.field("DROW", 64),
        1_234_567_890_123_456_789_u64.reverse_bits()
    );
}

#[test]
fn problem_2_11_two_bit_addition_by_connectives() {
    for (left, right) in [(1, 1), (1, 2), (3, 1), (3, 3)] {
        let program = Program::run(&format!(
            "C0011(BU,2,2),P; C0110(BU,2,2),Q; CM0101(BU,2,2),R
            C0000(BU,2,2),$Z; C0011(BU,2,2),P,1; C0001(BU,2,2),Q,1
            CM0110(BU,2,2),R; BEW,$
            P: DD(BU,2),{left} \n Q: DD(BU,2),{right} \n R: DR(BU,2),1"
        ));
        assert_eq!(program.field("R", 2), (left + right) % 4);
    }
}

/// Each cycle of the permutation is an endless loop, which a data flag's interrupt ends.
#[test]
fn problem_2_12_transposing_a_matrix_in_place() {
    let program = Program::run(
        "LI(BU,18),1000; ST,$IA; TI,1,INST,1037.
        CM1111(BU,1),$IND+1.37; BE,$+.32
        LVI,$1,0; LI(BU,18),M; *I(BU,18),N; -I(BU,18),1,20
        ST(BU,25),20.0,20-7; LC,$1,20.0; CB+,$1,BZBN; B,BEW
        NUCYCL: LX,$2,17.0; TI,1,MATRX($2),TEMP
        CYCLE: L(U),18.0; *I(BU,18),N,128-18; /(BU,18),20.0,20
        L(BU,18),$RM+.60-.18,128-18; LX,$3,$L
        LWF(U),MATRX($3); CM1111(BU,1),$SB+0.7
        ST(U),MATRX($2); LX,$2,19.0; B,CYCLE
        ENDCYC: TI,1,TEMP,MATRX($2)
        BZBN: BZBN,MATRX+0.63($1),NUCYCL
        CB+,$1,BZBN
        BEW: BEW,$; CNOP
        INST: B,ENDCYC; NOP
        TEMP: DRZ(N),1
        MATRX: DD(N),11,12,13,14,21,22,23,24,31,32,33,34
        M: SYN,3
        N: SYN,4",
    );
    let transposed = [11, 21, 31, 12, 22, 32, 13, 23, 33, 14, 24, 34];
    assert_eq!(program.floats("MATRX", 12), transposed.map(f64::from));
}

#[test]
fn problems_3_1_and_3_2_integer_and_fraction_parts() {
    let program = Program::run(
        "DL(U),DOG; D+(U),X48; ST(N),CAT; SLO(N),CAT+1.0
        ST(BU,18),17.28,68; BEW,$
        X48: DD(N),0.0X48
        DOG: DD(N),2.5
        CAT: DR(N),2",
    );
    assert_eq!(program.floats("CAT", 2), [2.0, 0.5]);
    assert_eq!(program.index(1).count(), 2);
}

#[test]
fn problem_3_3_a_polynomial_in_double_precision() {
    let program = Program::run(
        "LX,$2,XW2; L(N),A+3.0
        DMULT: D*(N),X; D+(N),A($2); SRD(N),8.0; CB-,$2,DMULT
        ST(U),POLY; BEW,$
        XW2: XW,2.0,3,$
        A: DD(N),7,-3,0,2
        X: DD(N),1.5
        POLY: DR(N),1",
    );
    assert_eq!(program.floats("POLY", 1), [9.25]);
}

/// The fraction is that of the tangent, taken at a quarter of pi.
#[test]
fn problem_3_5_a_continued_fraction() {
    let program = Program::run(
        "L(U),X; *,X; ST(U),TEMP; LX,$2,XW2; L(U),NUM
        LOOP: R/N,TEMP; ST,TEMP1; L(U),NUM; -,TWO; ST(U),NUM
        +,TEMP1; CB,$2,LOOP; R/,X; ST(U),TEMP2; BEW,$
        X: DD(N),$PI/4
        NUM: DD(N),39.0
        TWO: DD(N),2.0
        XW2: XW,0.0,19,XW2
        TEMP: DR(N),(3)
        TEMP1: SYN(N),TEMP+1.0
        TEMP2: SYN(N),TEMP+2.0",
    );
    assert!((program.floats("TEMP2", 1)[0] - 1.0).abs() < 2e-14);
}

#[test]
fn problem_3_7_the_cube_root_of_eight() {
    let program = Program::run(
        "L(U),EN; E-I,1; +(N),EN; ST(U),TEMP; LX,$2,XW2; L,GUESS
        LOOP: ST,XK; *,XK; *,XK; E+I,1; +,EN; R/,TEMP; +,HALF
        *,XK; CB,$2,LOOP; ST,ANS; BEW,$
        XW2: XW,0.0,10,XW2
        HALF: DD(N),0.5
        ANS: DR(N),(1)
        TEMP: DR(N),(2)
        XK: SYN(N),TEMP+1.0
        EN: DD(N),8.0
        GUESS: DD(N),2.5",
    );
    assert!((program.floats("ANS", 1)[0] - 2.0).abs() < 2e-14);
}
