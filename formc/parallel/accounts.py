"""The last table of --profile: what each worker has done."""

from __future__ import annotations

import resource
import sys
from typing import NamedTuple

from formc.parallel.member import Member


class Account(NamedTuple):
    generated: int
    bytes_sent: int  # to other ranks
    peak_bytes: int  # of its process


def account_of(member: Member) -> Account:
    link = member.post.link
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Account(member.generated, link.bytes_sent.pop(member.number, 0) if link else 0, peak)


def print_accounts(leader: Member) -> None:
    messages = [leader.receive(("account",)) for _ in leader.others]
    accounts = [account_of(leader), *(message.data for message in sorted(messages, key=lambda each: each.sender))]
    print(f"\n{'worker':>9} {'terms generated':>20} {'bytes sent':>16} {'peak MB of its process':>24}", file=sys.stderr)
    for number, account in enumerate(accounts):
        row = f"{number:9} {account.generated:20,} {account.bytes_sent:16,} {account.peak_bytes >> 20:24,}"
        print(row, file=sys.stderr)
