<script setup lang="ts">
import OwnView from './OwnView.vue';
import PhotoField from './PhotoField.vue';
</script>

<template>
  <h1>Uploads in Vue</h1>
  <h2>The element, with v-model</h2>
  <PhotoField />
  <h2>A view of your own</h2>
  <OwnView />
</template>
