//! The cells of the nucleus and of DC-IOEX that a program may use by name.

pub const SYSRET: u16 = 0o103;

/// Each row is an address and the names of the cells from there on; `-` is a cell with none.
const CELLS: [(u16, &str); 9] = [
    (
        0o100,
        "SYSTRA SYSDAT SYSCUR SYSRET SYSKEY SYSSWS SYSPOS SYSUNI SYSUBC SYSUAV SYSUCW",
    ),
    (
        0o113,
        "SYSRPT SYSCEM SYSDMP SYSIOX SYSIDR SYSCOR SYSLDR SYSACC SYSPID",
    ),
    (0o132, "SYSGET SYSJOB .CHEXI MODSW"),
    (
        0o140,
        "SYSLB1 SYSLB2 SYSLB3 SYSLB4 SYSCRD SYSPRT SYSPCH SYSOU1 SYSOU2 SYSIN1 SYSIN2 SYSPP1 SYSPP2",
    ),
    (
        0o155,
        "SYSCK1 SYSCK2 SYSUT1 SYSUT2 SYSUT3 SYSUT4 SYSUT5 SYSUT6 SYSUT7 SYSUT8 SYSUT9",
    ),
    (
        0o702,
        ".ACTV - .NDSEL - .MWR .PUNCH .ENBSW .PAWS .PAUSE .STOP .SYMUN .DECVD .DECVA .CKWAT",
    ),
    (
        0o720,
        ".BCD5R .BCD5X .CVPRT .STOPD .CHXAC .URRX .RCTX .RCHX .TCOX .TRCX .ETTX .TEFX .TRAPX",
    ),
    (
        0o735,
        ".TRAPS .COMM .LTPOS .IOXSI .CHPSW .TRPSW .FDAMT .SDCXI .STCXI .COMMD .IBCDZ .CHXSP",
    ),
    (0o2652, "SYSLOC"),
];

/// The Programmer's Guide spells these both ways.
const SPELLINGS: [(&str, &str); 2] = [("CHEXI", ".CHEXI"), (".STOPX", ".STOP")];

pub fn address(name: &str) -> Option<u16> {
    let spelling = SPELLINGS.iter().find(|&&(other, _)| other == name);
    let name = spelling.map_or(name, |&(_, own)| own);
    let mut cells = CELLS
        .iter()
        .flat_map(|&(first, names)| (first..).zip(names.split(' ')));
    cells.find_map(|(address, cell)| (cell == name).then_some(address))
}
