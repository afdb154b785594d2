"""
The paper's phase transition, small
===================================

With enough samples for its tones, a record is nearly always recovered, and with too few it nearly never is. The paper
compares its methods by where that edge lies. This is its experiment on a record of 21 samples, in place of 59.
"""

# %%
# EMaC is the programme with uniform weights on the Hankel lifting, and DEMaC is the same on double Hankel.
import wli

methods = {"EMaC": "uniform", "DEMaC": "uniform+double"}
table = wli.sweep(
    methods,
    size=21,
    kept=[6, 9, 12, 15, 18],
    tones=[1, 2, 3, 4, 5, 6],
    trials=5,
    progress=False,
)
wli.plot(table).show()

# %%
# The table has a row for each solve, so pandas can answer other questions about it.
rates = table.groupby("method").success.mean()
print(rates.round(2))
