"""Figures: functions from results to charts."""
