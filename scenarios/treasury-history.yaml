# What the US Treasury's curve did in three calendar years, as one shock each: the change in continuous zero rates,
# bootstrapped from the Treasury's daily par yields on the last business day of that year and of the one before.
version: 1
description: The Treasury curve's moves of 1994, 2008 and 2022
scenarios:
  - name: treasury-1994
    description: From 1993-12-31 to 1994-12-30.
    curve: { 3M: 260bp, 6M: 314bp, 1Y: 349bp, 2Y: 335bp, 3Y: 312bp, 5Y: 249bp, 7Y: 215bp, 10Y: 181bp, 20Y: 121bp, 30Y: 126bp }
  - name: treasury-2008
    description: From 2007-12-31 to 2008-12-31.
    curve: { 3M: -324bp, 6M: -319bp, 1Y: -293bp, 2Y: -226bp, 3Y: -204bp, 5Y: -188bp, 7Y: -181bp, 10Y: -179bp, 20Y: -141bp, 30Y: -183bp }
  - name: treasury-2022
    description: From 2021-12-31 to 2022-12-30.
    curve: { 3M: 434bp, 6M: 451bp, 1Y: 429bp, 2Y: 363bp, 3Y: 319bp, 5Y: 266bp, 7Y: 245bp, 10Y: 229bp, 20Y: 216bp, 30Y: 195bp }
