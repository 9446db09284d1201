"""Calibrates QuantLib's Hull-White model to the quotes in a JSON file. Prints the parameters and the best time."""
import json
import sys
import time

import QuantLib as ql

given = json.load(open(sys.argv[1]))
today = ql.DateParser.parseISO(given["asOf"])
ql.Settings.instance().evaluationDate = today
dates = [today] + [ql.DateParser.parseISO(point["date"]) for point in given["points"]]
curve = ql.YieldTermStructureHandle(ql.DiscountCurve(dates, [1.0] + [p["discount"] for p in given["points"]], ql.Actual365Fixed()))
year = ql.Period("1Y")
index = ql.IborIndex("yearly", year, 0, ql.EURCurrency(), ql.TARGET(), ql.ModifiedFollowing, True, ql.Actual360(), curve)


def calibrate():
    model = ql.HullWhite(curve, 0.03, 0.008)
    engine = ql.JamshidianSwaptionEngine(model)
    helpers = []
    for quote in given["swaptions"]:
        volatility = ql.QuoteHandle(ql.SimpleQuote(quote["marketVolatility"]))
        # At the money the price is proportional to the normal volatility, so this is nearly the same objective.
        helpers.append(ql.SwaptionHelper(ql.Period(quote["expiry"]), ql.Period(quote["tenor"]), volatility, index, year, ql.Actual360(),
                                         ql.Actual360(), curve, ql.BlackCalibrationHelper.RelativePriceError, ql.nullDouble(), 1.0, ql.Normal))
        helpers[-1].setPricingEngine(engine)
    weights = [quote["marketVolatility"] ** 2 * 1e4 for quote in given["swaptions"]]
    model.calibrate(helpers, ql.LevenbergMarquardt(), ql.EndCriteria(1000, 100, 1e-8, 1e-8, 1e-8), ql.NoConstraint(), weights)
    return list(model.params())


times = []
for _ in range(5):
    start = time.perf_counter()
    mean_reversion, volatility = calibrate()
    times.append(time.perf_counter() - start)
print(json.dumps({"meanReversion": mean_reversion, "volatility": volatility, "seconds": min(times)}))
