//! How simrun itself ends a run, on any machine.

simrun_glossary::table! {
    ENDINGS, ending;
    Abort {
        LIMIT "the run reached a limit: {}"
            => "The run was cut short, most often because a program loops without end. If it only \
                needs longer, raise --max-instructions N or --max-pages N.";
        WAITING "the system was left waiting: {}"
            => "A job needs a file, a reel or a reply that nobody supplied. The rest of the line \
                says which, and the flag or card that gives it.";
        LEFT_OVER "the run ended before this job did"
            => "The system went idle with the job still in it. The console's last lines about the \
                job say what it was doing.";
    }
}
