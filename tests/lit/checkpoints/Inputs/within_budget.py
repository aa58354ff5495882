"""Reads wick verify's JSON: the verdict must be ok, and each region's longest attempt, boot
included, must fit the budget."""

import json
import sys

result = json.load(sys.stdin)
cycles = max(region["longest_attempt_cycles"] for region in result["regions"])
budget = int(sys.argv[1])
if result["verdict"] != "ok" or not budget // 4 < cycles <= budget:
    sys.exit(f"verdict {result['verdict']}, {cycles} cycles of {budget}")
