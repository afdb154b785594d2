"""The figures that several pages draw: functions from results to charts."""
