//! The master mode entries, by which a program calls GECOS: `MME GEFINI`.

simrun_glossary::table! {
    CALLS, call;
    Call {
        GEINOS "GEINOS"
            => "Starts a transfer, described by the words that follow, and returns at once.";
        GEROAD "GEROAD" => "Waits until all of the program's transfers have ended.";
        GERELC "GERELC" => "Gives up the processor until any one transfer ends.";
        GEENDC "GEENDC"
            => "Ends a courtesy call, the routine that is entered when a transfer ends.";
        GESPEC "GESPEC" => "Holds a request until its unit is readied.";
        GEPRIO "GEPRIO" => "Puts a tape's requests before others on its channel.";
        GEFADD "GEFADD", GEFCON "GEFCON"
            => "Tell a file's physical address, or fill in file control blocks.";
        GEFILS "GEFILS" => "Switches a tape file between its two units.";
        GERELS "GERELS" => "Releases files, with their dispositions.";
        GEMORE "GEMORE" => "Asks for more core, a tape or links.";
        GEMREL "GEMREL" => "Gives core back.";
        GESYOT "GESYOT" => "Writes a block of records on SYSOUT.";
        GESNAP "GESNAP" => "Dumps a part of core, and goes on.";
        GEFINI "GEFINI" => "Ends the activity normally.";
        GEBORT "GEBORT" => "Aborts the activity, with the two characters in Q as the code.";
        GESETS "GESETS", GERETS "GERETS"
            => "Turn on, or off, the bits of the switch word that are on in Q.";
        GETIME "GETIME" => "Puts the date in A and the time in Q, in 64ths of a millisecond.";
        GELAPS "GELAPS" => "Puts the activity's processor time in Q, in 64ths of a millisecond.";
        GEWAKE "GEWAKE" => "Sleeps for the time in Q, of up to five minutes.";
        GELOOP "GELOOP" => "Sets a shorter time limit, as a guard against loops.";
        GECALL "GECALL", GESAVE "GESAVE", GERSTR "GERSTR"
            => "Load a program by name, save one on a file, and restore one.";
        GECHEK "GECHEK", GEROLL "GEROLL" => "Take a checkpoint, and go back to it.";
        GELBAR "GELBAR" => "Runs a part of the program's own core under a new base address.";
        GEUSER "GEUSER" => "Is kept for the installation, and does nothing.";
        EMM ".EMM", GEFRCE "GEFRCE", GEFSYE "GEFSYE"
            => "Is reserved to the system, and aborts a user's program with I1.";
        GEIDSE "GEIDSE", GEROUT "GEROUT"
            => "Serves IDS or remote terminals, which are not provided, and aborts the program.";
    }
}
