"""The least that a Streamlit page can do: one slider and one chart. The yardstick for `pages`."""

import plotly.graph_objects as go
import streamlit as st

value = st.slider("Tones K", 1, 40, 9)
st.plotly_chart(go.Figure(go.Scatter(y=[n * value % 17 for n in range(59)])))
