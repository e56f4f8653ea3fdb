"""The job without a warehouse: FLQ in NumPy, then pymrio to compute and save each table.

Usage: `python plain_script.py INPUTS.npz FOLDER`. It prints the sum of all output multipliers.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pymrio


def main() -> None:
    given, folder = dict(np.load(sys.argv[1])), Path(sys.argv[2])
    checksum = 0.0
    for year, (flows, final, imports, whole) in enumerate(
        zip(given["flows"], given["final"], given["imports"], given["output"], strict=True)
    ):
        kept = 1 - imports / (flows.sum(axis=1) + final)
        national = flows * kept[:, None] / whole
        for region, output in enumerate(given["regional_output"][year]):
            simple = output / output.sum() / (whole / whole.sum())
            quotients = simple[:, None] / np.where(simple > 0, simple, np.inf)
            np.fill_diagonal(quotients, simple)
            flegg = np.log2(1 + output.sum() / whole.sum()) ** 0.25
            local = np.minimum(flegg * quotients, 1) * national * output
            own_final = final * kept * output / whole
            exports = output - local.sum(axis=1) - own_final
            added = output - (flows / whole * output).sum(axis=0)

            sectors = pd.MultiIndex.from_product(
                [["R"], range(len(output))], names=["region", "sector"]
            )
            users = pd.MultiIndex.from_product(
                [["R"], ["final", "exports"]], names=["region", "category"]
            )
            system = pymrio.IOSystem(
                Z=pd.DataFrame(local, index=sectors, columns=sectors),
                Y=pd.DataFrame(np.column_stack([own_final, exports]), index=sectors, columns=users),
            )
            incomes = pd.DataFrame([added], index=["value added"], columns=sectors)
            system.incomes = pymrio.Extension(name="incomes", F=incomes)
            system.calc_all()
            system.save_all(folder / f"{region}-{year}")
            checksum += system.L.to_numpy()[:, output > 0].sum()
    print(checksum)


if __name__ == "__main__":
    main()
