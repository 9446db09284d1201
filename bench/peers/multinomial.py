"""Fits the terms of the vasconcelos model to a history with statsmodels' MNLogit, reading included."""
import json
import sys
import time

import numpy as np
import pandas as pd
from statsmodels.discrete.discrete_model import MNLogit

history, start = sys.argv[1], np.array(json.loads(sys.argv[2])) if len(sys.argv) > 2 else None
began = time.perf_counter()
used = "date age rate mortgageRate monthsToReset borrowerAge flat nhg region event".split()
rows = pd.read_csv(history, usecols=used, dtype={name: "category" for name in ("date", "region", "event")})
month = np.array([int(date[5:7]) for date in rows.date.cat.categories])[rows.date.cat.codes]
fixed = (rows.age + rows.monthsToReset) / 12


def bands(values, *edges):
    return [(values >= low) & (values < high) for low, high in zip(edges, edges[1:])]


terms = [
    np.ones(len(rows)),
    (100 * (rows.rate - rows.mortgageRate)).clip(-4, 4),
    np.log(np.minimum(rows.age, 36) / 36),
    *(rows.region == name for name in ("south", "east", "west", "bigcity")),
    rows.flat,
    *bands(rows.borrowerAge, 30, 40, 50, 60, np.inf),
    rows.nhg,
    *bands(fixed, 3, 7.5, 12.5, 17.5, np.inf),
    *(month == number for number in range(2, 13)),
    *bands(rows.monthsToReset, 2, 5, 13, 61, 121),
]
outcome = np.where(rows.event == "move", 1, np.where(rows.event == "refinance", 2, 0))
fitted = MNLogit(outcome, np.column_stack(terms).astype(float)).fit(start_params=start, disp=False)
result = {"logLikelihood": fitted.llf, "errors": fitted.bse.T.ravel().tolist()}
print(json.dumps({**result, "seconds": time.perf_counter() - began}))
