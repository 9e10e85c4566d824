//! The commands that follow `COMD,`, and the words for what the operator does by hand.

simrun_glossary::table! {
    VERBS, verb;
    Verb {
        BYPASS "BYPASS", ONLINE "ONLINE", OFFLINE "OFFLINE"
            => "COMD,BYPASS runs jobs straight from the reader. ONLINE and OFFLINE put them on \
                tape first, by the 7030 or by the 1401.";
        EOJ "EOJ", ABEOJ "ABEOJ"
            => "COMD,EOJ ends the running job, and COMD,ABEOJ ends it with a dump.";
        REJECT "REJECT"
            => "COMD,REJECT, on a card in an overlapped mode, rejects the job before it.";
        REWIND "REWIND", EOF "EOF"
            => "COMD,REWIND ends the on-line write tape, and COMD,EOF says that no cards follow.";
        OUTPUT "OUTPUT"
            => "COMD,OUTPUT ends the output tape after this job, so that it can be printed.";
        IOCHANGE "IOCHANGE"
            => "COMD,IOCHANGE,channel,unit,ADD (or DELETE) puts a unit in service, or takes it \
                out.";
        CLOCK "CLOCK" => "COMD,CLOCK,hh,mm,ss,mm/dd/yy sets the time and date.";
        COMMENT "COMMENT" => "COMD,COMMENT,text is typed, and printed before the next job.";
        KEYS "KEYS", SWITCHES "SWITCHES", NUMBERS "NUMBERS"
            => "KEYS 16 48 latches binary keys, SWITCHES 11 sets switches, and NUMBERS 00004100 \
                sets the numeric switches.";
        ENTER "ENTER", START "START"
            => "ENTER has check-out act on the panel. START goes on after $HOLD.";
        SIGNAL "SIGNAL", ERASE "ERASE" => "Press those keys of the console.";
        IPL "IPL" => "IPL, or IPL DISK, loads MCP again.";
        MOUNT "MOUNT" => "MOUNT name ON CH32 UN0 answers a request for a reel.";
        FEED "FEED", TAPE "TAPE", CARD "CARD"
            => "FEED puts the next tray in the reader, TAPE takes it to the 1401, and CARD text \
                puts in one card.";
        PRINT "PRINT" => "PRINT takes the unloaded output tapes to the 1401.";
        CHECK "CHECK" => "CHECK MK forces an equipment check: MK, IK, IJ, EK or CPUS.";
        PP "PP" => "PP text goes to the program, which reads it through a CONSOLE IOD.";
    }
}
