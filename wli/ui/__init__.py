"""The dashboard: the only part of wli that imports Streamlit or Plotly."""
