//! The entries of DC-IBSYS and DC-IOEX, which a program reaches by name.

simrun_glossary::table! {
    CALLS, call;
    Call {
        ACTV ".ACTV", ACTVX ".ACTVX"
            => "TSX .ACTV,4 with a unit after it starts that unit's select routine, which does the \
                input or output.";
        NDSEL ".NDSEL", NDSLX ".NDSLX"
            => "Rewinds, backspaces or marks a unit: a select that moves no data.";
        MWR ".MWR" => "Writes a message for the operator.";
        PUNCH ".PUNCH" => "Punches cards on line.";
        PAWS ".PAWS", PAUSE ".PAUSE"
            => "Stop until the operator goes on; .PAWS first types a message.";
        CVPRT ".CVPRT", SYMUN ".SYMUN" => "Put a unit's name in BCD; .CVPRT adds it to a message.";
        DECVD ".DECVD", DECVA ".DECVA"
            => "Convert the decrement, or the address, of the AC to decimal in BCD.";
        BCD5R ".BCD5R", BCD5X ".BCD5X" => "Convert 15 bits of the MQ to five octal digits in BCD.";
        STOP ".STOP" => "Ends the job.";
        SYSRET "SYSRET" => "TRA SYSRET ends the program, and returns to the supervisor.";
        SYSDMP "SYSDMP"
            => "Dumps core: a snap dump returns to the program, and a post-mortem ends it.";
        SYSLDR "SYSLDR" => "Loads a record of the system library into core.";
    }
}
