"""Ctrl-C during one long call of FLINT, which has no pause in which Python could notice it."""

from posix.signal cimport SA_SIGINFO, sigaction, sigaction_t
from posix.time cimport ITIMER_VIRTUAL, itimerval, setitimer
from posix.unistd cimport _exit, write

from libc.signal cimport SIG_DFL, SIG_IGN, SIGINT, SIGVTALRM, signal
from libc.string cimport memset, strlen

ctypedef void (*Handler)(int) noexcept nogil

cdef const char* MESSAGE = "formc: interrupted\n"
cdef sigaction_t usual  # Python's


cdef void give_up(int number) noexcept nogil:
    write(2, MESSAGE, strlen(MESSAGE))
    _exit(130)


cdef void on_interrupt(int number) noexcept nogil:
    cdef itimerval grace
    memset(&grace, 0, sizeof(grace))
    grace.it_value.tv_sec = 1
    signal(SIGVTALRM, give_up)
    setitimer(ITIMER_VIRTUAL, &grace, NULL)
    (<Handler>usual.sa_handler)(number)


def end_process_on_interrupt():
    """For the command: if it still computes a second after an interrupt, it ends at once."""
    cdef sigaction_t own
    sigaction(SIGINT, NULL, &own)
    if own.sa_handler in (SIG_DFL, SIG_IGN, on_interrupt) or own.sa_flags & SA_SIGINFO:
        return
    (&usual)[0] = own
    own.sa_handler = on_interrupt
    sigaction(SIGINT, &own, NULL)
