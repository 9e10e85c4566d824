//! The error numbers of the listing, which are the Handbook's.

use simrun_glossary::{Entry, Kind};

#[rustfmt::skip]
const NUMBERS: &[(&[u16], &str)] = &[
    (&[0],
     "A declaration or specification does not end with a semicolon. Add one, or look for a \
      missing comma."),
    (&[1, 6],
     "The name is declared twice in this block, or otherwise than in its FORWARD declaration. \
      Rename it, or make the two agree."),
    (&[2, 10],
     "This name is not one of the procedure's parameters. Check its spelling against the \
      heading."),
    (&[3],
     "A declaration needs an identifier here, and a reserved word will not do. Choose another \
      name."),
    (&[7, 8, 9, 11],
     "The procedure's heading is mispunctuated. Write PROCEDURE P(A, B); VALUE A; REAL A, B; and \
      then its body."),
    (&[12, 13, 14],
     "A parameter has no specification, or an impossible one. Give each a type after the VALUE \
      part."),
    (&[16, 17, 18, 19],
     "An array's bounds are malformed. Declare ARRAY A[0:9]; as a parameter, give only A[0]."),
    (&[20, 21, 22, 23, 25],
     "OWN, SAVE, STREAM, IN or OUT stands with the wrong word. Write OWN REAL, SAVE ARRAY, \
      STREAM PROCEDURE or FILE IN."),
    (&[24],
     "A function cannot have a label as a parameter. Return a value that says what happened."),
    (&[26, 27, 28, 29, 43],
     "The file declaration is malformed. Write as in FILE OUT LINE PRINT (2, 15), or FILE F DISK \
      SERIAL [20:100] (2, 30)."),
    (&[31, 32, 37], "A LIST or FORMAT needs its contents in parentheses after its name."),
    (&[33, 34, 36, 41], "A SWITCH needs ← after its name, and then its elements."),
    (&[35, 42, 61],
     "An element of this SWITCH or MONITOR is of the wrong kind. Use a declared file or list, or \
      a fault such as ZERO."),
    (&[38], "The format takes more than 1,022 words. Divide it into two."),
    (&[39],
     "Blocks, statements or expressions are nested too deeply. Move a part into a procedure."),
    (&[45, 142, 172, 173],
     "The DEFINE is malformed. Write DEFINE NAME = text #, with up to nine parameters and 2,047 \
      characters."),
    (&[46], "An array's bound uses a name of the same block. Declare the array in an inner block."),
    (&[47], "An integer must follow the @ of a number, as in 1.5@-3."),
    (&[48, 49, 50],
     "The parameters differ from those of the FORWARD declaration, in number, type or VALUE. \
      Make the two agree."),
    (&[59], "A dimension has 1 to 1,023 elements. Use two dimensions for more."),
    (&[60], "A fault's name can only be given a label, as in ZERO ← TROUBLE."),
    (&[70, 71], "Write CASE expression OF BEGIN, with up to 1,023 statements."),
    (&[100], "The identifier is not declared. Check its spelling; labels need declaring too."),
    (&[101],
     "The name belongs to the procedure around this one, which the B5500 cannot address. Pass it \
      as a parameter, or make it OWN."),
    (&[102, 103, 106, 107, 115],
     "An expression of another type was expected here. Look for a missing operand, or a number \
      where a condition should be."),
    (&[104, 105], "A parenthesis is missing here."),
    (&[109, 110],
     "The operator does not suit its operand: AND, OR and NOT join conditions, and + and × \
      numbers."),
    (&[113, 114],
     "A partial word or concatenation is malformed. Write .[start:length] or &X[to:from:length], \
      within bits 1 to 47."),
    (&[116, 266], "THEN must follow the condition of an IF."),
    (&[117, 118], "A switch needs its subscript in square brackets."),
    (&[119], "A semicolon or END must follow the statement. No semicolon stands before ELSE."),
    (&[120], "BEGIN and END do not pair off, or the last END lacks its period."),
    (&[121, 122, 123, 124, 125, 126, 127, 150],
     "This parameter is not of the kind that the procedure declares. Match its type and \
      dimensions; a stream procedure takes an expression only by VALUE."),
    (&[128, 129], "The call has the wrong number of parameters, or lacks a comma between them."),
    (&[130], "A file is needed here. Declare it with FILE."),
    (&[131, 132], "Write DO statement UNTIL condition, or WHILE condition DO statement."),
    (&[133, 258], "A colon must follow a label. To jump to it, write GO TO."),
    (&[134, 135, 259, 260],
     "A label is declared in the innermost block around its statement, and labels only that one."),
    (&[136, 137, 138, 140, 163],
     "A phrase of the format is malformed. Write as in I5, F10.2 or E15.6, with widths up to 63 \
      and room for the decimals."),
    (&[139, 174],
     "DEFINEs are nested too deeply, or one is given the wrong number of parameters. Check that \
      none uses itself."),
    (&[141], "A name, number or string is too long. Check for a missing closing quote."),
    (&[143, 144, 145, 146],
     "No statement can begin so. Declarations come first in a block; look for a missing END \
      above."),
    (&[147, 148, 149, 200, 305],
     "The program passes one of the B5500's limits, on a switch, the PRT, the stack, a segment \
      or a FILL. Divide it into procedures and blocks."),
    (&[151, 152, 153, 154],
     "The FOR is malformed. Write FOR I ← 1 STEP 1 UNTIL N DO, with an arithmetic variable."),
    (&[155], "A conditional expression must have its ELSE."),
    (&[156, 158],
     "The list is malformed. It holds expressions and FOR clauses, with commas between."),
    (&[159], "A procedure with no type is a statement, and a function belongs in an expression."),
    (&[160, 161, 162, 267],
     "A label, procedure or switch is declared or used, but never defined in its block."),
    (&[164], "SEEK, STATUS and RELEASE need a file, a station or one array row here."),
    (&[165], "DELAY takes an address, a mask and a number of seconds."),
    (&[201, 202, 203, 204, 205, 206, 207, 208, 209, 210],
     "The variable is not written as it was declared, or no ← follows it. Give a subscript for \
      each dimension, and * only for a whole row."),
    (&[211], "A function can be given its value only in its own body."),
    (&[250, 251, 252, 253, 255, 256, 257, 261, 262, 263, 264, 265, 268, 270, 271],
     "This stream or string statement is malformed at the symbol shown. Standard error says what \
      was expected."),
    (&[254],
     "A string in an expression has at most eight characters, and may not set the flag bit."),
    (&[269], "The number is too large or too small: the range is about 1@-46 to 4.3@68."),
    (&[281, 282, 283, 284, 285, 286],
     "The DOUBLE statement is malformed. It takes pairs of operands and operators in postfix \
      order, and stores each result."),
    (&[290, 291, 292], "Write a file's attribute as FILE.NAME, with ← to set it."),
    (&[300, 301, 302, 303, 304],
     "The FILL is malformed. Write FILL A[*] WITH, and then numbers, strings or OCT constants."),
    (&[350, 351, 355, 356, 359, 363, 366, 367, 368, 369],
     "The SORT or MERGE has the wrong parameters. Standard error says which was expected."),
    (&[400, 401, 402, 405, 406, 407, 409, 410, 411, 412, 414, 416, 417, 418],
     "The MONITOR or DUMP declaration is malformed. It needs a file, and in parentheses the \
      variables, arrays and labels of this block."),
    (&[420, 422, 424, 426, 427, 429, 430, 433, 449],
     "The READ is malformed. Write READ(FILE, FORMAT, list)[LABEL], with / as the format for \
      free-field data."),
    (&[434, 435, 436, 437], "Write SPACE(FILE, records)."),
    (&[438, 439, 440, 441, 443, 444, 446, 447, 448],
     "The WRITE is malformed. Write WRITE(FILE, FORMAT, list)."),
    (&[450, 451, 453, 454, 455, 456, 458, 459, 460, 461, 462],
     "Write LOCK(FILE), CLOSE(FILE) or REWIND(FILE), perhaps with SAVE, RELEASE, PURGE or * \
      after the file."),
    (&[501, 601],
     "The $ card is wrong: it names a module that is not in the library, or an option that is \
      not provided."),
];

pub fn meaning_of(number: u16) -> Option<&'static str> {
    let row = NUMBERS
        .iter()
        .find(|(numbers, _)| numbers.contains(&number));
    row.map(|&(_, meaning)| meaning)
}

pub fn entries() -> impl Iterator<Item = Entry> {
    NUMBERS.iter().flat_map(|&(numbers, meaning)| {
        let form = |number| format!("ERROR NUMBER {number:03}");
        (numbers.iter()).map(move |number| Entry::new(Kind::SourceError, form(number), meaning))
    })
}
