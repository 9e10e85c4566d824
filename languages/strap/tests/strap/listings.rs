//! Code that IBM printed beside its source.

use simrun_ibm7030::character::{CARD_CODE, iqs};

use crate::support::{Program, assemble};

/// Master Control Program manual, figure 5: each statement, and the half-words printed for it.
/// The control words, printed there by fields, are given as half-words too, after the one
/// that their alignment skips.
const CARD_TO_TAPE: &str = "
    |BRON     IOD,TAPE,EXIT,,,ODD,HD,CSAVE  =
    PRNS                                    =
    START: B,$MCP'                          = 000040.10 00
    ,$SCR'                                  = 000104.40 80
    LVE,,CW+1.0'                            = 000055.01 B0
    ,1.0                                    = 000001.00 80
    ,0'                                     = 000000.00 80
    B,EOJ'                                  = 000051.10 00
    B,$MCP; ,$WAIT; ,RON                    = 000040.10 00, 000013.40 80, 000001.00 80
    SWAPI,1,CW,CW+1.0                       = 000054.00 80, 000055.02 E0
    B,$MCP; ,$WS; ,RON; ,CW                 = 000040.10 00, 000001.41 80, 000001.00 80, 000054.00 80
    B,START                                 = 000041.10 00
    EOJ: B,$MCP; ,$WEFS; ,RON               = 000040.10 00, 000007.41 80, 000001.00 80
    B,$MCP; ,$EOJ                           = 000040.10 00, 000101.00 80
    CW: CW,BUF1,15                          = 000000.00 00, 000056.00 00, 000360.00 00
    CW,BUF2,15                              = 000075.00 00, 000360.00 00
    BUF1: DR(N),15                          =
    BUF2: DR(N),15                          =
    EXIT: DR(N),2                           =
    B,UK; NOP                               = 000122.10 00, 000000.30 00
    B,$MCP; ,$EOJ                           = 000040.10 00, 000101.00 80
    B,$MCP; ,$ABEOJ                         = 000040.10 00, 000104.00 80
    B,$MCP; ,$RET                           = 000040.10 00, 000041.00 80
    UK: BB,EXIT+1.09,EPGK                   = 000115.11 80, 000131.34 02
    B,$MCP; ,$BSPS; ,RON                    = 000040.10 00, 000006.01 80, 000001.00 80
    B,$MCP; ,$ERGS                          = 000040.10 00, 000005.01 80
    B,$MCP; ,$W; ,RON; ,CW                  = 000040.10 00, 000001.40 80, 000001.00 80, 000054.00 80
    B,$MCP; ,$WAIT; ,RON                    = 000040.10 00, 000013.40 80, 000001.00 80
    EPGK: B,$MCP; ,$UNLDS; ,RON             = 000040.10 00, 000010.41 80, 000001.00 80
    B,$MCP; ,$IODEF; ,RON; ,MESG            = 000040.10 00, 000015.00 80, 000001.00 80, 000142.00 80
    B,$MCP; ,$COMM; ,MESG; ,3.0             = 000040.10 00, 000043.40 80, 000142.00 80, 000003.00 80
    B,$MCP; ,$W; ,RON; ,CW                  = 000040.10 00, 000001.40 80, 000001.00 80, 000054.00 80
    B,$MCP; ,$WAIT; ,RON                    = 000040.10 00, 000013.40 80, 000001.00 80
    MESG: DR(N),1                           =
    (IQS*)DD(BU), REQUIRES A RING*          =
    END,START                               =";

/// The source, and the half-words.
fn divide(listing: &str) -> (String, Vec<&str>) {
    let rows = listing.lines().filter_map(|line| line.split_once('='));
    let (source, code): (Vec<&str>, Vec<&str>) = rows.unzip();
    let half_words = code
        .into_iter()
        .flat_map(|row| row.split(','))
        .map(str::trim);
    (
        source.join("\n"),
        half_words.filter(|text| !text.is_empty()).collect(),
    )
}

#[test]
fn figure_5_assembles_to_the_printed_octal() {
    let (source, printed) = divide(CARD_TO_TAPE);
    let program = Program::load(&source);
    let assembled = [program.half_words(0o41, 26), program.half_words(0o116, 40)].concat();
    assert_eq!(assembled, printed);
    assert_eq!(
        iqs::text(&[program.word(0o143), program.word(0o144)]),
        " REQUIRES A RING"
    );
    assert_eq!(program.processor.counter.to_string(), "000041.00");
}

#[test]
fn figure_5_punches_its_limits_and_its_iod() {
    let deck = assemble(&divide(CARD_TO_TAPE).0).deck;
    assert_eq!(
        CARD_CODE.text(&deck[0]).trim_end(),
        "B        LIM,000041,000145"
    );
    assert_eq!(&CARD_CODE.text(&deck[1])[62..72], "0001000114");
}

/// STRAP II manual, figure 3.
#[test]
fn the_sample_listing_has_its_printed_code_and_data() {
    let (source, printed) = divide(
        "SLC,64.                                =
        NEXT: SYN,(8)17777.0                    =
        ABLE: LX,7,INDEX 'LOAD INDEX            = 000112.16 10
        L(BU),BAKER                             = 000113.20 80, 000000.20 50
        CHARLIE: ST(BU,4)(V+IC),.8($7)          = 000000.10 87, 204000.20 D0
        BZXCZ,CHARLIE                           = 000101.70 40
        L(N),DOG                                = 000107.00 60
        +(N),DOG+1.                             = 000110.00 20
        ST(N),FOX                               = 000111.00 E0
        L(BU,24),SOME VERY LONG NAME            = 000113.34 80, 030000.20 50
        ST(BU,24),SOME OTHER LONG NAME          = 000113.64 80, 030000.20 D0
        B,NEXT                                  = 017777.10 00
        DOG: DD(N),28671X7,183007S7             =
        FOX: DR(BU),(1)                         =
        INDEX: XW,ZEBRA,4                       =
        ZEBRA: DR(BU,4),(4)                     =
        BAKER: (8)DD(BU,12),5703                =
        | SOME VERDD(BU,24),28671               =
        |*Y LONG N                              =
        |*AME                                   =
        | SOME OTHDR(BU,24),(1)                 =
        |*ER LONG                               =
        |*NAME                                  =
        END,ABLE                                =",
    );
    assert_eq!(
        Program::load(&source).half_words(64, printed.len()),
        printed
    );
    let listing = assemble(&source).listing.join("\n");
    for line in [
        "000107.00  0007+ 6777700000000000 +000",
        "000110.00  0022+ 5453370000000000 +TUV",
        "000112.00  000113.00+ 000 000004 000000",
        "000113.00  000000.20",
        "000113.20  5703",
        "000113.34  00067777",
        "000114.14  000100.00",
        "000115.00  UPPER MEMORY BOUND",
    ] {
        assert!(listing.contains(line), "{line} is not in\n{listing}");
    }
}

/// Master Control Program manual, figure 1: words 60 to 63, and what the dump shows they did.
#[test]
fn the_dumped_program_leaves_the_dumped_words() {
    let program = Program::run(
        "SLC,(8)53.; (8)XW,6000.,1777,777777
        SLC,(8)60.
        (8)LVI,$3,53517.; (8)LRI,$3,30071.; LCI,$3,5.
        CM1111(BU,3,8),$3+.25
        (8)SX,$3,51.
        (8)LFT(BU),53.
        BEW,$; END,(8)60.",
    );
    let printed = [
        "053517.07 01",
        "030071.07 03",
        "000005.07 02",
        "000023.31 80",
        "003000.36 F0",
        "000051.07 10",
        "000053.00 80",
        "000000.20 B0",
    ];
    assert_eq!(program.half_words(0o60, 8), printed);
    assert_eq!(
        program.half_words(0o51, 2),
        ["053517.00 70", "000120.60 39"]
    );
    assert_eq!(program.index(3).0, program.word(0o51));
    assert_eq!(program.word(14), 0o0300000000037777777760);
}
