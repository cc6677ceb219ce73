"""Compiles two stages once, and runs many inputs through them."""

from pathlib import Path

import formc

HERE = Path(__file__).parent
PROCESSES = {
    "e+ e- -> mu+ mu-": "g_(1,p2,mu,p1,nu) * g_(2,k1,mu,k2,nu) / s^2",
    "e- mu- -> e- mu-": "g_(1,k1,mu,p1,nu) * g_(2,k2,mu,p2,nu) / t^2",
    "e- e- -> e- e-, interference": "-2 * g_(1,k1,mu,p1,nu,k2,mu,p2,nu) / t / u",
    "e+ e- -> e+ e-, interference": "-2 * g_(1,k1,mu,p1,nu,p2,mu,k2,nu) / s / t",
}

trace = formc.compile(HERE / "trace.frm")
kinematics = formc.compile(HERE / "kinematics.frm")

for process, squared in PROCESSES.items():
    result = formc.run(trace, kinematics, inputs={"Squared": squared})
    print(f"{process}: {result['M2']}")
